"""Choosing the column that colours the points, and the legend of its colours."""

import pygame

from dbstudy.interaction.column_colors import IN_HAND, Legend
from dbstudy.interaction.commands import ColorBy
from dbstudy.interaction.presenter import Presenter
from dbstudy.interaction.rect import Position
from dbstudy.window import theme
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import CANVAS, PANEL
from dbstudy.window.explorer.rows import ScrolledRows
from dbstudy.window.pen import Pen

_STYLE = theme.Style(12)
_SMALL = theme.Style(11)
_ON_CANVAS = 12
_WIDEST = 130


class ColorPage:
    def __init__(self, presenter: Presenter) -> None:
        self._coloring = presenter.coloring
        self._layer = Layer(PANEL)
        half = pygame.FRect(PANEL.left + 10, PANEL.top + 30, PANEL.width / 2 - 15, 22 * 26)
        self.columns = ScrolledRows(half, 22)
        self._legend = ScrolledRows(half.move(half.width + 10, 0), 22)

    @property
    def _choices(self) -> list[str | None]:
        return [None, *self._coloring.columns]

    def command_at(self, position: Position) -> ColorBy | None:
        place = self.columns.place_at(position, len(self._choices))
        return None if place is None else ColorBy(self._choices[place])

    def turn_wheel(self, position: Position, turn: float) -> None:
        self.columns.turn_wheel(position, turn)
        self._legend.turn_wheel(position, turn)

    def draw(self, pen: Pen) -> None:
        shown = self.columns.shown(len(self._choices))
        entries = self._legend.shown(len(self._coloring.legend))
        content = (self._coloring.column, shown, entries)
        self._layer.draw(pen, content, lambda pen: self._paint(pen, shown, entries))

    def _paint(self, pen: Pen, shown: range, entries: range) -> None:
        choices, legend = self._choices, self._coloring.legend
        pen.box(PANEL, theme.PAPER, theme.BORDER)
        pen.text("Colour by", (self.columns.rect.left + 6, PANEL.top + 6), theme.CAPTION)
        for place in shown:
            row = self.columns.row(place)
            if choices[place] == self._coloring.column:
                pen.box(row, theme.tint(theme.ACCENT, 0.13), theme.ACCENT, radius=6)
            corner = row.move(6, 2).topleft
            pen.text(choices[place] or "Brush", corner, _STYLE, max_width=row.width - 14)
        for place in entries:
            _draw_entry(pen, self._legend.row(place).move(0, 2), *legend[place], _STYLE)
        self.columns.draw_bar(pen, len(choices))
        self._legend.draw_bar(pen, len(legend))


def draw_legend(pen: Pen, column: str, legend: Legend, brush_name: str | None) -> None:
    """Its first lines, in the canvas's corner. `brush_name` is of a brush that has points."""
    lines = [(f"In hand: {brush_name}", IN_HAND)] if brush_name else []
    lines += legend[:_ON_CANVAS]
    more = [f"and {len(legend) - _ON_CANVAS} more"] if len(legend) > _ON_CANVAS else []
    texts = [column, *(text for text, _ in lines), *more]
    width = min(_WIDEST, max(pen.text_width(text[:40], _SMALL) for text in texts) + 22)
    row = pygame.FRect(CANVAS.left + 10, CANVAS.top + 8, width, _SMALL.line_height)
    pen.box((row.left - 5, row.top - 3, width + 8, len(texts) * row.height + 7), theme.PAPER)
    pen.text(column[:40], row.topleft, _SMALL._replace(bold=True), max_width=width)
    for place, line in enumerate(lines, start=1):
        _draw_entry(pen, row.move(0, place * row.height), *line, _SMALL)
    for text in more:
        pen.text(text, row.move(0, (len(texts) - 1) * row.height).topleft, _SMALL)


def _draw_entry(
    pen: Pen, row: pygame.FRect, text: str, color: theme.Color, style: theme.Style
) -> None:
    pen.box((row.left, row.top + style.line_height / 2 - 5, 10, 10), color, radius=3)
    pen.text(text[:40], row.move(15, 0).topleft, style, max_width=row.width - 20)
