"""Painting a large area a strip at a time, on several cores.

A dense screen's canvas does not fit the processor's cache, so each coat of paint would fetch it
from memory again. A strip gets all its coats at once.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from dbstudy.window import raster

Paint = Callable[[np.ndarray, np.ndarray], object]
"""Given pixels and places among them, it paints. It should release the GIL meanwhile."""

STRIP_PIXELS = 200_000
_HELPERS = min(os.cpu_count() or 1, 4) - 1
_pool = ThreadPoolExecutor(max(1, _HELPERS), "strips")


class Coat(NamedTuple):
    paint: Paint
    places: np.ndarray


def paint_in_strips(pixels: np.ndarray, coats: Sequence[Coat]) -> None:
    strips = max(1, round(pixels.size / STRIP_PIXELS))
    rows = max(1, -(-len(pixels) // strips))
    # Helpers get the pixels only from here: one that outlived the frame would keep them locked.
    waiting = iter([(top, pixels[top : top + rows]) for top in range(0, len(pixels), rows)])

    def work() -> None:
        for top, strip in waiting:
            for paint, places in coats:
                paint(strip, raster.transformed(places, 1.0, 0.0, 0.0, 0, top))

    helpers = [_pool.submit(work) for _ in range(min(_HELPERS, strips - 1))]
    work()
    for helper in helpers:
        if not helper.cancel():  # one that got no core in time is not waited for
            helper.result()
