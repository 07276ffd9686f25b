"""One module for each file format, each with `read(path, options)`. formats.py lists them."""
