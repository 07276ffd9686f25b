"""Where things are in the explorer, in logical pixels. It fits a 1366 × 768 laptop unshrunk."""

from pygame import FRect

SIZE = (1320, 656)
SIDEBAR = FRect(12, 8, 232, 640)
CANVAS = FRect(256, 8, 600, 600)
STATUS = FRect(256, 611, 600, 42)
TABS = FRect(868, 7, 440, 25)
PANEL = FRect(868, 36, 440, 612)
"""The page of the chosen tab."""
OVERVIEW = FRect(13, 444, 164, 164)
