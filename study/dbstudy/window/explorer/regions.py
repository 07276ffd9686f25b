"""Where things are in the explorer, in logical pixels. It fits a 1366 × 768 laptop unshrunk."""

from pygame import FRect

SIZE = (1320, 656)
SIDEBAR = FRect(12, 8, 232, 640)
CANVAS = FRect(256, 8, 600, 600)
STATUS = FRect(256, 611, 600, 42)
PANEL = FRect(868, 7, 440, 641)
"""The charts of a table, or else the guide."""
OVERVIEW = FRect(13, 444, 164, 164)
