"""Brushing one's own data: selections, saved work and export."""
