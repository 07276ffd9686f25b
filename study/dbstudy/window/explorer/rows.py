"""A list that shows some of its rows, and scrolls by whole rows."""

import pygame

from dbstudy.interaction.inputs import WheelSteps
from dbstudy.interaction.rect import Position
from dbstudy.window import theme
from dbstudy.window.pen import Pen


class ScrolledRows:
    """Rows are known by their place in the whole list, from 0, and `count` is its length."""

    def __init__(self, rect: pygame.FRect, row_height: float) -> None:
        self.rect = rect
        self.first = 0
        self._row_height = row_height
        self._room = int(rect.height / row_height)
        self._wheel = WheelSteps()

    def shown(self, count: int) -> range:
        self.first = max(0, min(self.first, count - self._room))
        return range(self.first, min(count, self.first + self._room))

    def row(self, place: int) -> pygame.FRect:
        top = self.rect.top + (place - self.first) * self._row_height
        return pygame.FRect(self.rect.left, top, self.rect.width, self._row_height)

    def place_at(self, position: Position, count: int) -> int | None:
        under = (place for place in self.shown(count) if self.row(place).collidepoint(position))
        return next(under, None)

    def reveal(self, place: int) -> None:
        self.first = min(max(self.first, place - self._room + 1), place)

    def turn_wheel(self, position: Position, turn: float) -> None:
        if self.rect.collidepoint(position):
            self.first = max(0, self.first - 2 * self._wheel.add(turn))

    def draw_bar(self, pen: Pen, count: int) -> None:
        if count > self._room:
            each, rect = self.rect.height / count, self.rect
            bar = (rect.right + 2, rect.top + self.first * each, 3, max(4, self._room * each))
            pen.box(bar, theme.FAINT)
