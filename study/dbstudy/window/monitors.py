"""What SDL knows of the screens."""

from typing import NamedTuple

import pygame

from dbstudy.window.display import UNSEEN_DRIVERS, monitor_size, require_display


class Monitors(NamedTuple):
    driver: str
    visible: bool
    modes: list[tuple[tuple[int, int], int]]
    """Each one's size in the system's units, and its refresh rate, or 0 if that is unknown."""


def find_monitors(wanted: int) -> Monitors:
    """Raises if there is no display, or no monitor of that number."""
    require_display()
    monitor_size(wanted)
    sizes, rates = pygame.display.get_desktop_sizes(), pygame.display.get_desktop_refresh_rates()
    driver = pygame.display.get_driver()
    return Monitors(driver, driver not in UNSEEN_DRIVERS, list(zip(sizes, rates, strict=True)))
