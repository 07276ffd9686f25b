"""User studies of brushing in projected data, and distortion-aware brushing for your own."""

__version__ = "0.1.0"
