"""Compiled drawing of points as dots, blended so that a crowd stays readable.

Like `raster`, it is compiled on import. The picture is made row by row, with sums for only as
many rows as a dot is tall: sums for the whole canvas would not fit the processor's cache.
"""

import math

import numpy as np
from numba import njit

from dbstudy.window.raster import PIXELS, POINTS, mix

_PHASES = 4
"""A dot is placed to a quarter of a pixel."""
_BRUSHED_EMPHASIS = 30.0
"""How much more a coloured dot counts in a pile, so that a brush shows through a crowd."""
_COVER, _WEIGHT, _OPACITY, _RED, _GREEN, _BLUE = range(6)
"""A pixel's sums. The last four are weighted, and the colours count from the plain colour."""


@njit(cache=True)
def _discs(radius: float, side: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each phase, the rows and columns of the pixels that a dot touches, and its cover."""
    rows = np.zeros((_PHASES**2, side**2), np.uint32)
    columns, covers = np.zeros_like(rows), np.zeros(rows.shape, np.float32)
    most = 0
    for phase in range(_PHASES**2):
        y = radius + (phase // _PHASES + 0.5) / _PHASES - 0.5
        x = radius + (phase % _PHASES + 0.5) / _PHASES - 0.5
        count = 0
        for row in range(side):
            for column in range(side):
                cover = min(1.0, radius + 0.5 - math.hypot(column - x, row - y))
                if cover > 0:
                    rows[phase, count], columns[phase, count] = row, column
                    covers[phase, count] = cover
                    count += 1
        most = max(most, count)
    return rows[:, :most].copy(), columns[:, :most].copy(), covers[:, :most].copy()


@njit(cache=True)
def _by_row(
    centers: np.ndarray, shift: float, rows: int, columns: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Sort the dots that land on a grid: each row's start, then their indices and their spots.

    A spot is the column times the number of phases, plus the phase.
    """
    row_of, spot_of = np.full(len(centers), -1, np.int32), np.empty(len(centers), np.int32)
    starts = np.zeros(rows + 1, np.int64)
    for i in range(len(centers)):
        x, y = centers[i, 0] + shift, centers[i, 1] + shift
        if 0 <= x < columns and 0 <= y < rows:
            row, down = divmod(int(y * _PHASES), _PHASES)
            column, across = divmod(int(x * _PHASES), _PHASES)
            row_of[i], spot_of[i] = row, (column * _PHASES + down) * _PHASES + across
            starts[row + 1] += 1
    starts = starts.cumsum()
    free, order = starts.copy(), np.empty(starts[-1], np.int32)
    for i in range(len(centers)):
        if row_of[i] >= 0:
            order[free[row_of[i]]] = i
            free[row_of[i]] += 1
    return starts, order, spot_of[order]


@njit(cache=True, fastmath=True, error_model="numpy")
def _develop(pixels: np.ndarray, sums: np.ndarray, plain: int, single: float) -> None:
    """Paint one row. A lone dot has the strength `single`; a pile nears its mean opacity.

    Plain stacking would turn any pile of faint points black and hide their closeness.
    """
    half = 1 / single - 1
    for column in range(len(pixels)):
        cover = sums[column, _COVER]
        if cover > 0:
            scale = 1 / sums[column, _WEIGHT]
            tone = min(cover * single, cover / (cover + half))
            color = (
                int((plain >> 16) + 0.5 + sums[column, _RED] * scale) << 16
                | int((plain >> 8 & 255) + 0.5 + sums[column, _GREEN] * scale) << 8
                | int((plain & 255) + 0.5 + sums[column, _BLUE] * scale)
            )
            alpha = int(256 * tone * sums[column, _OPACITY] * scale)
            pixels[column] = mix(pixels[column], color, alpha)


@njit(
    f"void({PIXELS}, {POINTS}, int64[::1], float64[::1], int64, float64, float64)",
    cache=True,
    nogil=True,
    fastmath=True,
)
def draw_dots(
    pixels: np.ndarray,
    centers: np.ndarray,
    colors: np.ndarray,
    opacity: np.ndarray,
    plain: int,
    radius: float,
    single: float,
) -> None:
    """`plain` is the colour of a point in no brush."""
    height, width = pixels.shape
    side = math.ceil(2 * radius) + 1
    rows, columns, covers = _discs(radius, side)
    # The grid has a margin of one dot, so that a dot at the edge needs no clipping.
    starts, order, spots = _by_row(centers, side - radius, height + side, width + side)
    colors, opacity = colors[order], opacity[order]
    ring = np.uint32(2 ** math.ceil(math.log2(side)) - 1)
    sums = np.zeros((ring + 1, width + 2 * side, 6), np.float32)
    for top in range(height + side):
        for i in range(starts[top], starts[top + 1]):
            left, phase = np.uint32(spots[i] // _PHASES**2), np.uint32(spots[i] % _PHASES**2)
            color, strength = colors[i], np.float32(opacity[i])
            weight = np.float32(strength * (1.0 if color == plain else _BRUSHED_EMPHASIS) + 1e-4)
            for k in range(covers.shape[1]):
                row, column = (np.uint32(top) + rows[phase, k]) & ring, left + columns[phase, k]
                share = covers[phase, k] * weight
                sums[row, column, _COVER] += covers[phase, k]
                sums[row, column, _WEIGHT] += share
                sums[row, column, _OPACITY] += share * strength
                if color != plain:
                    sums[row, column, _RED] += share * ((color >> 16) - (plain >> 16))
                    sums[row, column, _GREEN] += share * ((color >> 8 & 255) - (plain >> 8 & 255))
                    sums[row, column, _BLUE] += share * ((color & 255) - (plain & 255))
        if top >= side:
            _develop(pixels[top - side], sums[top & ring, side:], plain, single)
        sums[top & ring] = 0
