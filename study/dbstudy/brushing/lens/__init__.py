"""The geometry of the lens, and where it moves points."""
