"""A part of the window that is slow to draw, kept as a picture until what it shows changes."""

from collections.abc import Callable

import pygame

from dbstudy.window import theme
from dbstudy.window.pen import Pen, new_surface


class Layer:
    def __init__(self, rect: pygame.FRect) -> None:
        self.rect = rect
        self._picture = new_surface((0, 0))
        self._painted_for: object = None

    def draw(self, pen: Pen, content: object, paint: Callable[[Pen], None]) -> None:
        """`paint` draws in the window's coordinates, and runs only for a new `content` or size."""
        area = pen.pixel_rect(self.rect)
        if self._painted_for != (content, area):
            if self._picture.size != area.size:
                self._picture = new_surface(area.size)
            self._picture.fill(theme.BACKGROUND)
            left, top = pen.origin[0] - area.left, pen.origin[1] - area.top
            paint(Pen(self._picture, pen.scale, (left, top)))
            self._painted_for = (content, area)
        pen.surface.blit(self._picture, area)
