"""Which classes and rows go into a stimulus."""
