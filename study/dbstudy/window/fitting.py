"""Making texts and panels smaller until they fit their place, so that no translation is cut off."""

from collections.abc import Callable

import pygame
from pygame.typing import RectLike

from dbstudy.window.pen import Align, Pen
from dbstudy.window.theme import Style

_LEAST_SIZE = 8
_ZOOMS = (1.0, 0.93, 0.86, 0.8, 0.74, 0.68, 0.62, 0.56, 0.5)

Content = Callable[[Pen, float], float]
"""Draws from (0, 0) in a given width, and returns its height."""


def fit_text(pen: Pen, text: str, rect: RectLike, style: Style, align: Align = "left") -> None:
    """Wrapped, and centred from top to bottom. One line may be a little taller than `rect`."""
    area = pygame.FRect(rect)

    def fits(style: Style) -> bool:
        lines = pen.lines(text, area.width, style)
        whole_words = all(line.endswith((" ", "\n")) for line in lines[:-1]) or style.size <= 12
        return len(lines) == 1 or (whole_words and len(lines) * style.line_height <= area.height)

    while style.size > _LEAST_SIZE and not fits(style):
        style = style._replace(size=style.size - 1)
    if fits(style):
        top = area.centery - pen.text_height(text, area.width, style) / 2
        pen.paragraph(text, (area.left, top), area.width, style, align)
    else:
        x = {"left": area.left, "center": area.centerx, "right": area.right}[align]
        pen.text(text, (x, area.centery - style.line_height / 2), style, align, area.width)


def zoom_to_fit(pen: Pen, content: Content, rect: RectLike) -> float:
    """The largest zoom at which the content has room. Nothing is drawn."""
    area = pygame.FRect(rect)
    with pen.clipped((0, 0, 0, 0)):
        fitting = (zoom for zoom in _ZOOMS if draw_zoomed(pen, content, area, zoom) <= area.bottom)
        return next(fitting, _ZOOMS[-1])


def draw_zoomed(pen: Pen, content: Content, area: pygame.FRect, zoom: float) -> float:
    """Returns the y below the content."""
    zoomed = Pen(pen.surface, pen.scale * zoom, pen.to_pixels(area.topleft))
    return area.top + content(zoomed, area.width / zoom) * zoom
