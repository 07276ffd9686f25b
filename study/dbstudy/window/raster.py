"""Compiled drawing loops. `pixels` is a rows × columns view of 0xRRGGBB values, already clipped.

The signatures are explicit, so that everything is compiled on import and never inside a trial.
"""

import math

import numpy as np
from numba import njit

PIXELS = "uint32[:, :]"
POINTS = "float64[:, ::1]"
BAND = 32
"""How many rows are taken at a time."""


@njit(inline="always")
def mix(under: int, over: int, alpha: int) -> np.uint32:
    """`alpha` runs from 0 to 256. Red and blue share one multiplication."""
    # Numba would work in 64 bits, and so on half as many pixels at once.
    red_blue = np.uint32((over & 0xFF00FF) * alpha + (under & 0xFF00FF) * (256 - alpha)) >> 8
    green = np.uint32((over & 0xFF00) * alpha + (under & 0xFF00) * (256 - alpha)) >> 8
    return (under & 0xFF000000) | (red_blue & 0xFF00FF) | (green & 0xFF00)


@njit(inline="always")
def _span(pixels: np.ndarray, row: int, first: int, last: int) -> np.ndarray:
    """A view, as a row's pixels are adjacent. Told so, the compiler paints several at once."""
    return np.ascontiguousarray(pixels[row, first:last])


@njit(f"{POINTS}({POINTS}, float64, float64, float64, int64, int64)", cache=True)
def transformed(
    points: np.ndarray, scale: float, x: float, y: float, left: int, top: int
) -> np.ndarray:
    """`points * scale + (x, y) - (left, top)`, which takes numpy several times as long.

    The whole pixels come off last, so that rounding does not depend on the clipped area.
    """
    places = np.empty_like(points)
    for i in range(len(points)):
        places[i, 0] = (points[i, 0] * scale + x) - left
        places[i, 1] = (points[i, 1] * scale + y) - top
    return places


@njit(f"int64[:, ::1]({POINTS}, int64)", cache=True)
def corners(centres: np.ndarray, size: int) -> np.ndarray:
    """The top left pixels of squares."""
    # Not np.round, whose halves would go up or down with where the clipped area begins.
    return np.floor(centres - (size - 1) / 2).astype(np.int64)


@njit(
    f"void({PIXELS}, uint8[:, :, :, ::1], int64[::1], int64[:, ::1], int64[::1], float64[::1])",
    cache=True,
    nogil=True,
)
def stamp_pictures(
    pixels: np.ndarray,
    pictures: np.ndarray,
    slots: np.ndarray,
    corners: np.ndarray,
    frames: np.ndarray,
    opacity: np.ndarray,
) -> None:
    """Paste RGB pictures, each in a frame of the colour `frames[i]` unless that is negative."""
    height, width = pixels.shape
    size = pictures.shape[1]
    rim = max(2, size // 9)
    for i in range(len(slots)):
        left, top, alpha = corners[i, 0], corners[i, 1], int(opacity[i] * 256)
        picture = pictures[slots[i]]
        for row in range(max(0, -top), min(size, height - top)):
            for column in range(max(0, -left), min(size, width - left)):
                color = frames[i]
                if color < 0 or min(row, column, size - 1 - row, size - 1 - column) >= rim:
                    color = (
                        np.int64(picture[row, column, 0]) << 16
                        | np.int64(picture[row, column, 1]) << 8
                        | np.int64(picture[row, column, 2])
                    )
                under = pixels[top + row, left + column]
                pixels[top + row, left + column] = mix(under, color, alpha)


@njit(f"void({PIXELS}, {POINTS}, float64, int64, float64)", cache=True, nogil=True)
def stroke(pixels: np.ndarray, path: np.ndarray, width: float, color: int, opacity: float) -> None:
    """An anti-aliased line with round joins. Pixels that segments share are painted once."""
    reach = width / 2 + 0.5
    top = max(0, int(path[:, 1].min() - reach))
    bottom = min(pixels.shape[0], int(path[:, 1].max() + reach) + 1)
    covers = np.zeros(pixels.shape[1])
    spans = np.empty((len(path), 2), np.int64)
    lows, highs = np.minimum(path[:-1, 1], path[1:, 1]), np.maximum(path[:-1, 1], path[1:, 1])
    near = np.empty(0, np.int64)
    for row in range(top, bottom):
        y, count = row + 0.5, 0
        if (row - top) % BAND == 0:
            near = np.flatnonzero((lows - reach <= y + BAND) & (highs + reach >= y))
        for i in near:
            x0, y0 = path[i, 0], path[i, 1]
            dx, dy = path[i + 1, 0] - x0, path[i + 1, 1] - y0
            if y < lows[i] - reach or y > highs[i] + reach:
                continue
            enter, leave = 0.0, 1.0
            if dy != 0:
                enter = min(1.0, max(0.0, (y - reach - y0) / dy))
                leave = min(1.0, max(0.0, (y + reach - y0) / dy))
            first = max(0, int(x0 + min(enter * dx, leave * dx) - reach))
            last = min(pixels.shape[1], int(x0 + max(enter * dx, leave * dx) + reach) + 1)
            inverse = 1 / (dx * dx + dy * dy + 1e-12)
            for column in range(first, last):
                x = column + 0.5
                along = min(1.0, max(0.0, ((x - x0) * dx + (y - y0) * dy) * inverse))
                distance = math.sqrt((x - x0 - along * dx) ** 2 + (y - y0 - along * dy) ** 2)
                covers[column] = max(covers[column], min(1.0, reach - distance))
            spans[count, 0], spans[count, 1] = first, last
            count += 1
        for span in range(count):
            for column in range(spans[span, 0], spans[span, 1]):
                alpha = int(covers[column] * opacity * 256)
                pixels[row, column] = mix(pixels[row, column], color, alpha)
                covers[column] = 0


@njit(f"void({PIXELS}, {POINTS}, int64, float64)", cache=True, nogil=True)
def fill(pixels: np.ndarray, polygon: np.ndarray, color: int, opacity: float) -> None:
    """A translucent wash by the even-odd rule."""
    alpha = int(opacity * 256)
    top = max(0, int(polygon[:, 1].min()))
    bottom = min(pixels.shape[0], int(polygon[:, 1].max()) + 1)
    crossings = np.empty(len(polygon))
    for row in range(top, bottom):
        y, count = row + 0.5, 0
        for i in range(len(polygon)):
            x0, y0, x1, y1 = polygon[i - 1, 0], polygon[i - 1, 1], polygon[i, 0], polygon[i, 1]
            if (y0 <= y) != (y1 <= y):
                x, place = x0 + (y - y0) * (x1 - x0) / (y1 - y0), count
                while place > 0 and crossings[place - 1] > x:
                    crossings[place] = crossings[place - 1]
                    place -= 1
                crossings[place] = x
                count += 1
        for i in range(0, count, 2):
            span = _span(pixels, row, max(0, round(crossings[i])), max(0, round(crossings[i + 1])))
            for k in range(len(span)):
                span[k] = mix(span[k], color, alpha)
