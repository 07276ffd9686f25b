"""Findings A to F of Jeon and others, judged on a table of trials."""
