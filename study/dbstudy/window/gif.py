"""Writing an animation as a GIF, with no display."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path

import pygame
from PIL import Image

from dbstudy.files import replacing
from dbstudy.window import theme
from dbstudy.window.pen import Pen

_LAST_FRAME_MS = 1500
_MOST_FRAMES = 500
"""Pillow holds every frame in memory, so a long animation gets fewer frames a second."""
_TINTS = 12

Draw = Callable[[Pen, float], None]


def film(
    path: Path, size: tuple[int, int], draw: Draw, length_ms: float, frame_ms: int = 60
) -> None:
    """`draw(pen, t)` is called with rising times, from 0 to `length_ms` or a little past it."""
    # A GIF counts time in hundredths of a second.
    step = max(frame_ms, 10 * math.ceil(length_ms / _MOST_FRAMES / 10))
    times = range(0, math.ceil(length_ms) + step, step)
    pictures = _pictures(size, draw, times)
    with replacing(path) as file:
        next(pictures).save(
            file,
            "GIF",
            save_all=True,
            append_images=pictures,
            duration=[step] * (len(times) - 1) + [_LAST_FRAME_MS],
            loop=0,
            optimize=True,  # stores only the pixels that change
        )


def _pictures(size: tuple[int, int], draw: Draw, times: range) -> Iterator[Image.Image]:
    palette = _palette()
    for t in times:
        pen = Pen.offscreen(size)
        draw(pen, t)
        picture = Image.frombytes("RGB", pen.surface.size, pygame.image.tobytes(pen.surface, "RGB"))
        yield picture.quantize(palette=palette, dither=Image.Dither.NONE)


def _palette() -> Image.Image:
    """One palette for all frames, or they would flicker: our tints, and a cube for photographs."""
    inks = (theme.INK, theme.ACCENT, theme.WARNING)
    tints = [theme.tint(ink, step / _TINTS) for ink in inks for step in range(1, _TINTS + 1)]
    colors = [theme.BACKGROUND, theme.BORDER, theme.MUTED, theme.MARK, theme.HIGHLIGHT, *tints]
    _, *cube = product(range(0, 256, 51), repeat=3)  # the ink serves for black; 256 is the most
    palette = Image.new("P", (1, 1))
    palette.putpalette([channel for color in (*colors, *cube) for channel in color])
    return palette
