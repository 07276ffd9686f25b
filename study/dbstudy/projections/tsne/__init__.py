"""Fitting t-SNE quickly, and searching for its best settings."""
