"""The colours of points, the same in every front end."""

import colorsys

import numpy as np

Color = tuple[int, int, int]

PLAIN: Color = (32, 36, 44)
"""A point in no brush."""
_DISTINCT: tuple[Color, ...] = (
    (0, 98, 214),
    (230, 140, 0),
    (0, 158, 115),
    (204, 101, 167),
    (70, 175, 233),
    (136, 34, 85),
    (153, 153, 51),
    (68, 34, 153),
    (17, 99, 41),
    (150, 85, 20),
)
"""After the colour-blind-safe sets of Okabe and Ito and of Paul Tol. Red is the eraser's."""
_GOLDEN = 0.381966


def _further(place: int) -> Color:
    """Hues a golden angle apart, short of red, in three lightnesses."""
    hue = 0.05 + 0.9 * (place * _GOLDEN % 1)
    channels = colorsys.hls_to_rgb(hue, (0.42, 0.3, 0.55)[place % 3], 0.7)
    red, green, blue = (round(255 * channel) for channel in channels)
    return red, green, blue


BRUSH_COLORS: tuple[Color, ...] = (*_DISTINCT, *map(_further, range(90)))
POINT_COLORS: tuple[Color, ...] = (PLAIN, *BRUSH_COLORS)
"""Indexed by brush number."""


def packed(color: Color) -> int:
    return color[0] << 16 | color[1] << 8 | color[2]


def unpacked(color: int) -> Color:
    return color >> 16, color >> 8 & 255, color & 255


PACKED_POINT_COLORS = np.array([packed(color) for color in POINT_COLORS], dtype=np.int64)
