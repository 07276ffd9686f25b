"""Each module is one group of `make bench`, whose `run(folder)` yields its lines."""
