"""The explorer's frames while a scripted analyst labels 70,000 images, and a million rows.

The analyst starts a brush, takes its ring three times, erases, undoes, redoes, changes the reach,
zooms, and rests until labels.csv is written. Every frame counts, with the work saved as it goes.
"""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.data_sets import fashion_folder, million_rows
from benchmarks.frames import window
from benchmarks.rows import row
from dbstudy.api.options import projected_from_keywords
from dbstudy.explore.opening import open_exploration
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.window.display import FRAME_MS, Display, now
from dbstudy.window.explorer.app import Explorer, get_ready
from dbstudy.window.explorer.regions import CANVAS, SIZE
from dbstudy.window.frame_timing import time_frames

# isort: split
import pygame  # after dbstudy.window, which sets SDL's hints

_REPORT_MS = 8.0
_Script = Iterator[tuple[float, pygame.Event]]


def run(folder: Path) -> Iterator[str]:
    fashion = projected_from_keywords(fashion_folder())
    yield from measure("70,000 images", fashion, folder / "images", FRAME_MS, look_ms=1000)
    million = projected_from_keywords(million_rows())
    yield from measure("1,000,000 dots", million, folder / "dots", 2 * FRAME_MS, look_ms=3000)


def measure(
    title: str, projected: ProjectedData, out: Path, most_ms: float, look_ms: float
) -> Iterator[str]:
    """`look_ms` is the time that the analyst gives a new lens."""
    with (
        window(SIZE) as display,
        ThreadPoolExecutor(1) as executor,
        open_exploration(projected, lambda _: None, out=out, executor=executor) as opened,
    ):
        get_ready()
        explorer, building = Explorer(opened, start=now()), []

        def draw(display: Display) -> None:
            explorer.draw(display.begin(), now())
            display.show()
            building.append(opened.session.is_building)

        explorer.draw(display.begin(), now())
        start = explorer.controller.camera.to_screen(_nearest_middle(opened.session.scene.layout))
        times = time_frames(display, _analyst(start, look_ms), explorer.handle, draw)
        explorer.save(now())
    median, p95, longest = np.percentile(times, [50, 95, 100])
    figure = f"p95 {p95:.1f} ms, median {median:.1f}, longest {longest:.1f}"
    yield row(f"Explorer frame, {title}", figure, f"p95 <= {most_ms:.1f} ms", p95 <= most_ms)
    held = times[building].max(initial=0)
    figure = f"longest of {sum(building)} frames {held:.1f} ms"
    yield row("  while a lens is being built", figure, "<= 33.3 ms", held <= 2 * FRAME_MS)
    brushed, steps = opened.session.counts()[1], len(opened.session.history.steps) - 1
    yield f"  ({brushed:,} points brushed in {steps} steps)"


def _nearest_middle(layout: np.ndarray) -> np.ndarray:
    return layout[np.linalg.norm(layout - CANVAS.width / 2, axis=1).argmin()]


def _analyst(start: np.ndarray, look_ms: float) -> _Script:
    """A large lens has little room to stray from the canvas's middle, so its ring is known."""
    t, at, middle = 0.0, start - (60, 0), np.array(CANVAS.center)

    def glide(to: np.ndarray, ms: float, held: int = 0) -> _Script:
        nonlocal t, at
        for place in np.linspace(at, to, math.ceil(ms / _REPORT_MS)):
            t, at = t + _REPORT_MS, place
            yield t, pygame.Event(pygame.MOUSEMOTION, pos=tuple(at.round()), buttons=(held, 0, 0))

    def stroke(to: np.ndarray, ms: float) -> _Script:
        for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            yield t, pygame.Event(kind, pos=tuple(at.round()), button=pygame.BUTTON_LEFT)
            if kind == pygame.MOUSEBUTTONDOWN:
                yield from glide(to, ms, held=1)

    def key(code: int, mod: int = 0, then_ms: float = look_ms) -> _Script:
        nonlocal t
        yield t, pygame.Event(pygame.KEYDOWN, key=code, mod=mod)
        t += then_ms

    yield from glide(start, 600)
    yield from stroke(at, 80)
    for _ in range(3):
        yield from glide(middle - 90, look_ms)
        yield from glide(middle - 140, 800)
        yield from stroke(at, 80)
    yield from glide(middle, look_ms)
    yield from key(pygame.K_LSHIFT, pygame.KMOD_SHIFT, 100)
    yield from stroke(middle + 35, 600)
    yield from key(pygame.K_LSHIFT)
    yield from key(pygame.K_z, pygame.KMOD_CTRL)
    yield from key(pygame.K_y, pygame.KMOD_CTRL)
    yield from key(pygame.K_RIGHTBRACKET)
    for _ in range(4):
        yield from key(pygame.K_KP_PLUS, then_ms=200)
    yield from key(pygame.K_r, then_ms=5000)
    yield from glide(middle, 100)
