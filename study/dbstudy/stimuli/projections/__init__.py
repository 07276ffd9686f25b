"""The ways to project a stimulus."""
