"""The gallery: images or texts from the brush's core, its rim and each depth of the ring."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pygame

from dbstudy.brushing import Frame
from dbstudy.explore.techniques import previewed_in, ring_of
from dbstudy.interaction.commands import Command
from dbstudy.interaction.gallery import DEPTHS, Band
from dbstudy.interaction.palette import unpacked
from dbstudy.interaction.presenter import Presenter
from dbstudy.interaction.rect import Position
from dbstudy.interaction.sprites import snippets
from dbstudy.window import theme
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import PANEL
from dbstudy.window.pen import Pen
from dbstudy.window.points import paint_sprites

_INSIDE = PANEL.inflate(-20, -8)
_BAND_HEIGHT = _INSIDE.height / (DEPTHS + 2)
_TITLE = theme.Style(11, bold=True, color=theme.MUTED)
_TEXT = theme.Style(11)
_TITLE_HEIGHT = 16
_PICTURE = 38
_SHORT_TEXT = 14
_INK_SHARE = 0.72
"""Texts are darker than their points, as thin strokes of a pale colour cannot be read."""
_EMPTY = "Every point is in another brush."


class Item(NamedTuple):
    rect: pygame.FRect
    point: int
    takes: int | None
    """How many of the ring's points a click on it adds."""
    command: Command | None


class GalleryPage:
    def __init__(self, presenter: Presenter) -> None:
        self._presenter = presenter
        self._layer = Layer(PANEL)
        images = presenter.dataset.images
        self._snippets = None if images is None else snippets(images)
        lengths = [len(presenter.text_of(point)) for point in presenter.lottery.draw(50)]
        text_columns = 4 if np.mean(lengths) <= _SHORT_TEXT else 1
        self._columns, self._lines = (10, 1) if self._snippets else (text_columns, 3)
        self._items: list[Item] = []
        self._ring: object = None

    def item_at(self, position: Position | None) -> Item | None:
        under = (item for item in self._items if position and item.rect.collidepoint(position))
        return next(under, None)

    def draw(self, pen: Pen, frame: Frame, version: int) -> None:
        """`version` changes with the points' colours."""
        presenter, ring = self._presenter, ring_of(frame)
        if ring is not self._ring:
            self._ring, self._items = ring, []  # their counts were the old ring's
        brush, column = presenter.session.active, presenter.coloring.column
        content = (version if ring is None else ring, brush, column)
        self._layer.draw(pen, content, lambda pen: self._paint(pen, frame, brush))
        previewed = previewed_in(frame)
        for rect, _, takes, _ in self._items:
            if takes and takes <= previewed:
                under = (rect.left, rect.bottom - 3, rect.width, 3)
                beside = (rect.left - 5, rect.top, 3, rect.height)
                pen.box(under if self._snippets else beside, theme.POINT_COLORS[brush])

    def _paint(self, pen: Pen, frame: Frame, brush: int) -> Iterator[None]:
        pen.box(PANEL, theme.PAPER, theme.BORDER)
        bands = self._presenter.gallery(frame, self._columns * self._lines)
        if not bands:
            pen.paragraph(_EMPTY, _INSIDE.move(10, 14).topleft, _INSIDE.width - 20, theme.CAPTION)
        items: list[Item] = []
        for place, band in enumerate(bands):
            top = _INSIDE.top + place * _BAND_HEIGHT
            pen.text(band.title, (_INSIDE.left, top), _TITLE)
            row = self._lay_out(band, top + _TITLE_HEIGHT)
            points = np.array(band.rows)
            numbers = np.full(len(points), 0 if band.takes or band.is_unbrushed else brush)
            colors = self._presenter.coloring.of(points, numbers, None)
            yield from self._paint_items(pen, row, colors)
            items += row
        self._items = items if ring_of(frame) is self._ring else []

    def _lay_out(self, band: Band, top: float) -> list[Item]:
        width = _INSIDE.width / self._columns
        height = (_BAND_HEIGHT - _TITLE_HEIGHT - 1) / self._lines
        items = []
        for place, point in enumerate(band.rows):
            line, column = divmod(place, self._columns)
            rect = pygame.FRect(_INSIDE.left + column * width, top + line * height, width, height)
            takes = band.takes[place] if band.takes else None
            items.append(Item(rect, point, takes, band.command(place)))
        return items

    def _paint_items(self, pen: Pen, items: list[Item], colors: np.ndarray) -> Iterator[None]:
        if self._snippets:
            points = np.array([item.point for item in items])
            places = np.array([item.rect.move(0, -2).center for item in items])
            size = max(2, round(_PICTURE * pen.scale))
            paint_sprites(pen, self._snippets, points, places, colors, np.ones(len(items)), size)
            yield
            return
        for (rect, point, *_), color in zip(items, colors.tolist(), strict=True):
            red, green, blue = (round(_INK_SHARE * channel) for channel in unpacked(color))
            text, style = self._presenter.text_of(point), _TEXT.colored((red, green, blue))
            first, *rest = pen.lines(text[:100], rect.width - 14, style) or [""]
            pen.text(first.rstrip() + "…" * bool(rest), rect.move(0, -1).topleft, style)
            yield
