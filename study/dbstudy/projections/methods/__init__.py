"""One module for each line of `PROJECTIONS`, with a function `project(ranking, seed, tuning)`."""
