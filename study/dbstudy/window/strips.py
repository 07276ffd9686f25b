"""Painting a large area a strip at a time, on several cores.

A dense screen's canvas does not fit the processor's cache, so each coat of paint would fetch it
from memory again. A strip gets all its coats at once.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import pygame

from dbstudy.window import raster

Paint = Callable[[np.ndarray, np.ndarray], object]
"""Given pixels and places among them, it paints. It should release the GIL meanwhile."""

STRIP_PIXELS = 200_000
_HELPERS = min(os.cpu_count() or 1, 4) - 1
_pool = ThreadPoolExecutor(max(1, _HELPERS), "strips")


class Coat(NamedTuple):
    paint: Paint
    places: np.ndarray


def paint_in_strips(
    pixels: np.ndarray, coats: Sequence[Coat], areas: Sequence[pygame.Rect]
) -> None:
    """Only the `areas` of `pixels`, which must not overlap."""
    strips = [strip for area in areas if area for strip in _cut(area)]
    # Helpers get the pixels only from here: one that outlived the frame would keep them locked.
    waiting = iter([(s.topleft, pixels[s.top : s.bottom, s.left : s.right]) for s in strips])

    def work() -> None:
        for corner, strip in waiting:
            for paint, places in coats:
                paint(strip, raster.transformed(places, 1.0, 0.0, 0.0, *corner))

    loads = round(sum(strip.width * strip.height for strip in strips) / STRIP_PIXELS)
    helpers = [_pool.submit(work) for _ in range(min(_HELPERS, loads - 1))]
    work()
    for helper in helpers:
        if not helper.cancel():  # one that got no core in time is not waited for
            helper.result()


def _cut(area: pygame.Rect) -> list[pygame.Rect]:
    count = max(1, round(area.width * area.height / STRIP_PIXELS))
    rows = -(-area.height // count)
    tops = range(area.top, area.bottom, rows)
    return [area.clip(area.left, top, area.width, rows) for top in tops]
