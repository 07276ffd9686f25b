"""Parallel coordinates and box plots side by side, with a row for each attribute."""

import math
from functools import cache

import numpy as np
import pygame

from dbstudy.data.dataset import Dataset
from dbstudy.explore.attributes import Attribute, Quartiles, number_text
from dbstudy.explore.work import BRUSH_COUNT
from dbstudy.interaction.inputs import WheelSteps
from dbstudy.interaction.tooltips import Rows
from dbstudy.window import theme
from dbstudy.window.explorer.colouring import Colouring
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import PANEL
from dbstudy.window.explorer.tooltip import card_for, draw_card
from dbstudy.window.pen import Pen

MOST_ATTRIBUTES = 8
GREY_LINES = 500
COLOURED_LINES = 160
SEED_LINES = 40

_LINES = pygame.FRect(PANEL.left + 14, PANEL.top + 30, 218, PANEL.height - 54)
_BOXES = pygame.FRect(_LINES.right + 24, _LINES.top, 170, _LINES.height)
_TITLE = theme.Style(12, bold=True)
_TICK = theme.Style(10, color=theme.MUTED)
_TITLE_ROOM = 17
_REST_COLOR = theme.FAINT


class Charts:
    """A wide table shows `MOST_ATTRIBUTES` attributes at a time, from `first` on."""

    def __init__(self, dataset: Dataset, first: int) -> None:
        names, values = dataset.feature_names, dataset.values
        self._attribute = cache(lambda column: Attribute(names[column], values[:, column]))
        self._total = len(names)
        self._shown = min(self._total, MOST_ATTRIBUTES)
        self._row_height = _LINES.height / self._shown
        self.first = min(first, self._total - self._shown)
        self._wheel = WheelSteps()
        self._backdrop, self._whole = Layer(PANEL), Layer(PANEL)
        self._boxes_for: tuple[int, bytes] | None = None
        self._boxes: list[list[Quartiles]] = []
        self._groups: list[int] = []

    @property
    def attributes(self) -> list[Attribute]:
        return [self._attribute(column) for column in range(self.first, self.first + self._shown)]

    def turn_wheel(self, turn: float) -> None:
        self._scroll(-self._wheel.add(turn))

    def turn_page(self, pages: int) -> None:
        self._scroll(pages * self._shown)

    def _scroll(self, steps: int) -> None:
        self.first = min(max(self.first + steps, 0), self._total - self._shown)

    def draw(self, pen: Pen, colouring: Colouring, active: int, pointed: int | None) -> None:
        content = (self.first, colouring.version, active)
        self._whole.draw(pen, content, lambda pen: self._paint(pen, colouring, active))
        if pointed is not None:
            color = theme.POINT_COLORS[colouring.colors[pointed]]
            self._draw_lines(pen, np.array([pointed]), color, 1.3, 1.0)

    def draw_tooltip(self, pen: Pen, pointer: tuple[float, float], names: list[str]) -> None:
        """The medians and quartiles of the box plots under the pointer."""
        if not _BOXES.collidepoint(pointer) or not self._boxes:
            return
        row = min(int((pointer[1] - _BOXES.top) / self._row_height), self._shown - 1)
        titles = [*(names[group - 1] if group else "The rest" for group in self._groups), "All"]
        rows: Rows = [(self.attributes[row].name, "median (quartiles)")]
        for title, box in zip(titles, self._boxes[row], strict=True):
            lower, median, upper = map(number_text, box[1:4])
            rows.append((title, f"{median} ({lower} to {upper})"))
        card = card_for(pen, rows)
        card.midright = (_BOXES.left - 8, pointer[1])
        card.top = min(max(card.top, PANEL.top), PANEL.bottom - card.height)
        draw_card(pen, card, rows)

    def _axis_y(self, row: int) -> float:
        return _LINES.top + (row + 0.5) * self._row_height + 4

    def _paint_backdrop(self, pen: Pen, colouring: Colouring) -> None:
        pen.box(PANEL, theme.PAPER, theme.BORDER)
        pen.text("Parallel coordinates", (_LINES.left, PANEL.top + 6), theme.CAPTION)
        pen.text("Box plots: brushes, rest, all", (_BOXES.left, PANEL.top + 6), theme.CAPTION)
        grey = colouring.some(GREY_LINES)
        self._draw_lines(pen, grey, theme.INK, 1.0, min(0.4, max(0.035, 12 / len(grey))))
        if self._total > self._shown:
            last = self.first + self._shown
            note = f"Attributes {self.first + 1} to {last} of {self._total:,}; scroll for others"
            pen.text(note, (PANEL.centerx, PANEL.bottom - 21), _TICK._replace(size=11), "center")

    def _paint(self, pen: Pen, colouring: Colouring, active: int) -> None:
        self._backdrop.draw(pen, self.first, lambda pen: self._paint_backdrop(pen, colouring))
        self._draw_brush_lines(pen, colouring, active)
        self._update_boxes(colouring.labels)
        for row, attribute in enumerate(self.attributes):
            self._draw_axis(pen, attribute, self._axis_y(row))
            self._draw_boxes(pen, attribute, row)

    def _draw_brush_lines(self, pen: Pen, colouring: Colouring, active: int) -> None:
        colors, settled = colouring.colors, colouring.colors == colouring.labels
        brushes = [number for number in range(1, BRUSH_COUNT + 1) if (colors == number).any()]
        for number in sorted(brushes, key=lambda number: number == active):
            points = colouring.some(COLOURED_LINES // len(brushes), (colors == number) & settled)
            opacity = np.interp(len(points), [5, 80], [0.8, 0.3])
            self._draw_lines(pen, points, theme.POINT_COLORS[number], 1.0, opacity)
        seeds = colouring.some(SEED_LINES, (colors == active) & ~settled)
        self._draw_lines(pen, seeds, theme.POINT_COLORS[active], 2.2, 0.9)

    def _draw_lines(
        self, pen: Pen, points: np.ndarray, color: theme.Color, width: float, opacity: float
    ) -> None:
        paths = np.empty((len(points), self._shown, 2))
        for row, attribute in enumerate(self.attributes):
            paths[:, row, 0] = _x(_LINES, attribute, attribute.values[points])
            paths[:, row, 1] = self._axis_y(row)
        for path in paths:
            pen.line(path, color, width if self._shown > 1 else 6, opacity=opacity)

    def _draw_axis(self, pen: Pen, attribute: Attribute, y: float) -> None:
        pen.box((_LINES.left, y, _LINES.width, 1), theme.MUTED)
        for text, x in _ticks(pen, _LINES, attribute):
            pen.box((x, y, 1, 4), theme.MUTED)
            _label(pen, text, x, y + 4, _TICK, centered=True)
        for is_cut, x, sign in zip(attribute.is_cut, (-8, _LINES.width + 8), "‹›", strict=True):
            if is_cut:
                pen.text(sign, (_LINES.left + x, y - 11), theme.LABEL_STRONG, "center")
        _label(pen, attribute.name, _LINES.left, y - 20, _TITLE, centered=False)

    def _update_boxes(self, labels: np.ndarray) -> None:
        if self._boxes_for == (self.first, labels.tobytes()):
            return
        self._boxes_for = (self.first, labels.tobytes())
        # With nothing brushed, the rest is all there is.
        numbers = [*range(1, BRUSH_COUNT + 1), 0] if labels.any() else []
        self._groups = [number for number in numbers if (labels == number).any()]
        self._boxes = [
            [*attribute.boxes(labels, self._groups), attribute.overall]
            for attribute in self.attributes
        ]

    def _draw_boxes(self, pen: Pen, attribute: Attribute, row: int) -> None:
        colors = [theme.POINT_COLORS[group] if group else _REST_COLOR for group in self._groups]
        boxes = self._boxes[row]
        step = min(13, (self._row_height - _TITLE_ROOM) / len(boxes))
        top = self._axis_y(row) - 6 - step * len(boxes) / 2
        for text, x in _ticks(pen, _BOXES, attribute):
            pen.box((x, top - 1, 1, step * len(boxes) + 2), theme.HOVER)
            pen.text(text, (x, top + step * len(boxes)), _TICK, "center")
        for place, (box, color) in enumerate(zip(boxes, [*colors, theme.INK], strict=True)):
            low, lower, median, upper, high = _x(_BOXES, attribute, np.array(box))
            y, height = top + place * step + step * 0.1, step * 0.8
            pen.box((low, y + height / 2 - 0.5, high - low + 1, 1), color)
            pen.box((lower, y, upper - lower + 1, height), theme.tint(color, 0.4), color)
            pen.box((median - 0.5, y, 2, height), color)


def _x(column: pygame.FRect, attribute: Attribute, values: np.ndarray) -> np.ndarray:
    return column.left + column.width * attribute.place(values)


def _ticks(pen: Pen, column: pygame.FRect, attribute: Attribute) -> list[tuple[str, float]]:
    """Each tick's text and place; every second or third one where all would run together."""
    values = attribute.ticks()
    texts, places = list(map(_tick_text, values)), _x(column, attribute, values)
    room = places[1] - places[0] if len(places) > 1 else column.width
    needed = max(pen.text_width(text, _TICK) for text in texts) + 3
    return list(zip(texts, places, strict=True))[:: math.ceil(needed / room)]


def _label(pen: Pen, text: str, x: float, top: float, style: theme.Style, centered: bool) -> None:
    """On a patch of paper, so that lines do not cross it."""
    width = min(pen.text_width(text[: int(_LINES.width)], style), _LINES.width)
    left = x - width / 2 if centered else x
    pen.box((left - 2, top + 2, width + 4, style.line_height - 3), theme.PAPER)
    pen.text(text, (left, top), style, max_width=_LINES.width)


def _tick_text(value: float) -> str:
    for size, suffix in ((1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1e9 and round(value) % (size / 10) == 0 and abs(value) >= 1e4:
            return number_text(value / size) + suffix
    return number_text(value)
