"""Everything that imports pygame."""
