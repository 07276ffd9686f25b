"""A part of the window that is slow to draw, kept as a picture until what it shows changes."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import pygame

from dbstudy.window import theme
from dbstudy.window.display import now
from dbstudy.window.pen import Pen, new_surface

_budget_ms = ContextVar("budget_ms", default=2.0)


@contextmanager
def painting_at_once() -> Iterator[None]:
    """For a picture that is not followed by further frames."""
    token = _budget_ms.set(math.inf)
    try:
        yield
    finally:
        _budget_ms.reset(token)


class Layer:
    """A `paint` that is a generator is spread over frames, while the old picture stays on show."""

    def __init__(self, rect: pygame.FRect) -> None:
        self.rect = rect
        self._picture = self._draft = new_surface((0, 0))
        self._area = pygame.Rect()
        self._painted_for: object = None
        self._steps: Iterator[None] | None = None

    def draw(
        self, pen: Pen, content: object, paint: Callable[[Pen], Iterator[None] | None]
    ) -> None:
        """`paint` draws in the window's coordinates, and runs only for a new `content` or size."""
        area, deadline = pen.pixel_rect(self.rect), now() + _budget_ms.get()
        if area != self._area:
            self._area, self._painted_for, deadline = area, None, math.inf
            self._picture, self._draft = new_surface(area.size), new_surface(area.size)
        if content != self._painted_for and (self._steps is None or deadline == math.inf):
            self._draft.fill(theme.BACKGROUND)
            origin = pen.origin[0] - area.left, pen.origin[1] - area.top
            self._steps = paint(Pen(self._draft, pen.scale, origin)) or iter(())
            self._painted_for = content
        if self._steps is not None and all(now() < deadline for _ in self._steps):
            self._picture, self._draft, self._steps = self._draft, self._picture, None
        pen.surface.blit(self._picture, area)
