"""Statistical tests. Each takes the trials and returns a labelled table."""
