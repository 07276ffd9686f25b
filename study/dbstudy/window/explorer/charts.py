"""Parallel coordinates and box plots side by side, with a row for each attribute."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
import pygame

from dbstudy.data.dataset import Dataset
from dbstudy.explore.attributes import Attribute, Quartiles, number_text
from dbstudy.interaction.inputs import WheelSteps
from dbstudy.interaction.tooltips import Rows
from dbstudy.window import theme
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.linked_colors import LinkedColors
from dbstudy.window.explorer.regions import PANEL
from dbstudy.window.explorer.tooltip import Card
from dbstudy.window.pen import Pen

MOST_ATTRIBUTES = 8
GREY_LINES = 500
COLOURED_LINES = 160
SEED_LINES = 40
MOST_BOXED = 20_000
"""A larger group's box plot is of a random sample of this size."""
MOST_BOXED_BRUSHES = 10

_LINES = pygame.FRect(PANEL.left + 14, PANEL.top + 30, 218, PANEL.height - 54)
_BOXES = pygame.FRect(_LINES.right + 24, _LINES.top, 170, _LINES.height)
_TITLE = theme.Style(12, bold=True)
_TICK = theme.Style(10, color=theme.MUTED)
_TITLE_ROOM = 17
_REST_COLOR = theme.FAINT


class Charts:
    """A wide table shows `MOST_ATTRIBUTES` attributes at a time, from `first` on."""

    def __init__(self, dataset: Dataset, colors: LinkedColors, first: int) -> None:
        names, values = dataset.feature_names, dataset.values
        self._colors = colors
        sample = np.sort(colors.some(MOST_BOXED))
        self._attribute = cache(lambda column: Attribute(names[column], values[:, column], sample))
        self._total = len(names)
        self._shown = min(self._total, MOST_ATTRIBUTES)
        self._row_height = _LINES.height / self._shown
        self.first = min(first, self._total - self._shown)
        self._wheel = WheelSteps()
        self._backdrop, self._whole = Layer(PANEL), Layer(PANEL)
        self._boxes_for: tuple = (-1, [], colors.labels)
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

    def draw(self, pen: Pen, active: int, pointed: int | None) -> None:
        content = (self.first, self._colors.version, active)
        self._whole.draw(pen, content, lambda pen: self._paint(pen, active))
        if pointed is not None:
            color = theme.POINT_COLORS[self._colors.colors[pointed]]
            pen.line(self._paths(np.array([pointed]))[0], color, self._line_width(1.3))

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
        card = Card(pen, rows, widest=320)
        card.rect.midright = (_BOXES.left - 8, pointer[1])
        card.rect.top = min(max(card.rect.top, PANEL.top), PANEL.bottom - card.rect.height)
        card.draw(pen)

    def _axis_y(self, row: int) -> float:
        return _LINES.top + (row + 0.5) * self._row_height + 4

    def _paint_backdrop(self, pen: Pen) -> None:
        pen.box(PANEL, theme.PAPER, theme.BORDER)
        pen.text("Parallel coordinates", (_LINES.left, PANEL.top + 6), theme.CAPTION)
        pen.text("Box plots: brushes, rest, all", (_BOXES.left, PANEL.top + 6), theme.CAPTION)
        grey = self._colors.some(GREY_LINES)
        opacity = min(0.4, max(0.035, 12 / len(grey)))
        for path in self._paths(grey):
            pen.line(path, theme.INK, self._line_width(1.0), opacity=opacity)
        if self._total > self._shown:
            last = self.first + self._shown
            note = f"Attributes {self.first + 1} to {last} of {self._total:,}; scroll for others"
            pen.text(note, (PANEL.centerx, PANEL.bottom - 21), _TICK._replace(size=11), "center")

    def _paint(self, pen: Pen, active: int) -> Iterator[None]:
        labels, colors, attributes = self._colors.labels, self._colors.colors, self.attributes
        self._backdrop.draw(pen, self.first, self._paint_backdrop)
        yield
        yield from self._draw_brush_lines(pen, labels, colors, active)
        yield from self._update_boxes(attributes, labels, active)
        for row, attribute in enumerate(attributes):
            self._draw_axis(pen, attribute, self._axis_y(row))
            self._draw_boxes(pen, attribute, row)
            yield

    def _draw_brush_lines(
        self, pen: Pen, labels: np.ndarray, colors: np.ndarray, active: int
    ) -> Iterator[None]:
        settled = colors == labels
        brushes = sorted(_brushes_in(colors), key=lambda number: number == active)
        groups = [(number, COLOURED_LINES // len(brushes), True) for number in brushes]
        for number, most, is_settled in [*groups, (active, SEED_LINES, False)]:
            points = self._colors.some(most, (colors == number) & (settled == is_settled))
            width, opacity = 1.0, float(np.interp(len(points), [5, 80], [0.8, 0.3]))
            if not is_settled:
                width, opacity = 2.2, 0.9
            for path in self._paths(points):
                yield
                pen.line(path, theme.POINT_COLORS[number], self._line_width(width), opacity=opacity)

    def _paths(self, points: np.ndarray) -> np.ndarray:
        paths = np.empty((len(points), self._shown, 2))
        for row, attribute in enumerate(self.attributes):
            paths[:, row, 0] = _x(_LINES, attribute, attribute.values[points])
            paths[:, row, 1] = self._axis_y(row)
        return paths

    def _line_width(self, width: float) -> float:
        return width if self._shown > 1 else 6

    def _draw_axis(self, pen: Pen, attribute: Attribute, y: float) -> None:
        pen.box((_LINES.left, y, _LINES.width, 1), theme.MUTED)
        for text, x in _ticks(pen, _LINES, attribute):
            pen.box((x, y, 1, 4), theme.MUTED)
            _label(pen, text, x, y + 4, _TICK, centered=True)
        for is_cut, x, sign in zip(attribute.is_cut, (-8, _LINES.width + 8), "‹›", strict=True):
            if is_cut:
                pen.text(sign, (_LINES.left + x, y - 11), theme.LABEL_STRONG, "center")
        _label(pen, attribute.name, _LINES.left, y - 20, _TITLE, centered=False)

    def _update_boxes(
        self, attributes: list[Attribute], labels: np.ndarray, active: int
    ) -> Iterator[None]:
        # Of many brushes, those next to the one in hand. With none, the rest is all there is.
        nearest = sorted(_brushes_in(labels), key=lambda number: abs(number - active))
        groups = sorted(nearest[:MOST_BOXED_BRUSHES]) + [0] * bool(nearest and not labels.all())
        drawn_for: tuple = (self.first, groups, labels)
        if all(map(np.array_equal, drawn_for, self._boxes_for)):
            return
        boxes: list[list[Quartiles]] = [[] for _ in attributes]
        for group in groups:
            yield
            points = np.sort(self._colors.some(MOST_BOXED, labels == group))
            for row, attribute in zip(boxes, attributes, strict=True):
                yield
                row.append(attribute.box(points))
        self._boxes = [[*row, each.overall] for row, each in zip(boxes, attributes, strict=True)]
        self._boxes_for, self._groups = drawn_for, groups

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


def _brushes_in(numbers: np.ndarray) -> list[int]:
    return [number for number in range(1, int(numbers.max()) + 1) if (numbers == number).any()]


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
