"""The built-in techniques."""
