"""Readers that turn files into data sets."""
