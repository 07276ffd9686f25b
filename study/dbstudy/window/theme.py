"""Colours and type styles."""

from typing import NamedTuple

from dbstudy.interaction import palette

Color = palette.Color

BACKGROUND: Color = (243, 244, 246)
PAPER: Color = (255, 255, 255)
BORDER: Color = (208, 212, 219)
HOVER: Color = (230, 234, 241)
INK: Color = palette.PLAIN
MUTED: Color = (92, 100, 114)
FAINT: Color = (160, 167, 178)
ACCENT: Color = (0, 98, 214)
ACCENT_DARK: Color = (0, 76, 170)
WARNING: Color = (204, 51, 17)
MARK: Color = (200, 0, 130)
HIGHLIGHT: Color = (255, 241, 176)

BRUSH_COLORS, POINT_COLORS = palette.BRUSH_COLORS, palette.POINT_COLORS


class Style(NamedTuple):
    """`size` is in logical pixels."""

    size: float
    bold: bool = False
    color: Color = INK

    @property
    def line_height(self) -> float:
        return self.size * 1.45

    def colored(self, color: Color) -> "Style":
        return self._replace(color=color)


TITLE = Style(26, bold=True)
HEADING = Style(18, bold=True)
BODY = Style(16)
STRONG = Style(16, bold=True)
LABEL = Style(14)
LABEL_STRONG = Style(14, bold=True)
CAPTION = Style(13, color=MUTED)


def tint(color: Color, strength: float) -> Color:
    """`color` thinned with white; a strength of 1 leaves it as it is."""
    red, green, blue = (round(255 + (channel - 255) * strength) for channel in color)
    return red, green, blue
