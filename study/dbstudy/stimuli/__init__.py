"""Choosing classes, projecting them, and storing the result."""
