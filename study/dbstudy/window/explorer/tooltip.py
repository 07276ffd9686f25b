"""The row under the pointer, shown in a corner so that it never hides the lens."""

import math

import numpy as np
import pygame

from dbstudy.brushing import Frame, Outline
from dbstudy.explore.attributes import number_text
from dbstudy.explore.subject import Subject
from dbstudy.window import theme
from dbstudy.window.camera import Camera
from dbstudy.window.explorer.layout import CANVAS
from dbstudy.window.pen import Pen

DELAY_MS = 250
_REACH = 12
_MOST_ROWS = 16
_MOST_EXTRAS = 5
_STYLE = theme.Style(12)
_PADDING, _MARGIN = 8, 6
_WIDEST_COLUMN = 135

Rows = list[tuple[str, str]]


def point_at(frame: Frame, camera: Camera, position: tuple[float, float]) -> int | None:
    x, y = camera.to_canvas(position)
    squared = (frame.positions[:, 0] - x) ** 2 + (frame.positions[:, 1] - y) ** 2
    nearest = int(squared.argmin())
    return nearest if math.sqrt(squared[nearest]) * camera.fit * camera.zoom <= _REACH else None


def point_rows(subject: Subject, point: int, brush_name: str | None) -> Rows:
    dataset = subject.dataset
    rows = [(dataset.id_name, str(dataset.ids[point]))]
    if brush_name:
        rows.append(("brush", brush_name))
    if dataset.labels is not None and not subject.hide_labels:
        rows.append(("label", str(dataset.labels[point])))
    extras = [(name, str(column[point])) for name, column in dataset.extras.items()]
    values = []
    if dataset.images is None or dataset.is_table:
        numbers = map(number_text, dataset.values[point, :_MOST_ROWS].tolist())
        values = list(zip(dataset.feature_names, numbers, strict=False))
    rows += [*extras[:_MOST_EXTRAS], *values][: _MOST_ROWS - len(rows)]
    if values and (unseen := len(dataset.feature_names) - sum(row in rows for row in values)):
        rows.append((f"and {unseen:,} more", ""))
    return rows


def draw_point_tooltip(pen: Pen, rows: Rows, place: np.ndarray) -> None:
    x, y = place
    card = card_for(pen, rows)
    inside = CANVAS.inflate(-2 * _MARGIN, -2 * _MARGIN)
    card.left = inside.left if x > CANVAS.centerx else inside.right - card.width
    card.top = inside.top if y > CANVAS.centery else inside.bottom - card.height
    with pen.clipped(CANVAS):
        pen.line(Outline.circle("probe", x, y, _REACH).points, theme.MUTED, 1.0, closed=True)
    draw_card(pen, card, rows)


def card_for(pen: Pen, rows: Rows) -> pygame.FRect:
    width = _column_width(pen, rows, 0) + _column_width(pen, rows, 1) + 3 * _PADDING
    return pygame.FRect(0, 0, width, len(rows) * _STYLE.line_height + 2 * _PADDING)


def draw_card(pen: Pen, card: pygame.FRect, rows: Rows) -> None:
    pen.box(card, theme.PAPER, theme.FAINT, radius=6)
    for place, (name, value) in enumerate(rows):
        top = card.top + _PADDING + place * _STYLE.line_height
        left, right = (card.left + _PADDING, top), (card.right - _PADDING, top)
        pen.text(name, left, _STYLE.colored(theme.MUTED), max_width=_WIDEST_COLUMN)
        pen.text(value, right, _STYLE, "right", _WIDEST_COLUMN)


def _column_width(pen: Pen, rows: Rows, column: int) -> float:
    widest = max(pen.text_width(row[column][:_WIDEST_COLUMN], _STYLE) for row in rows)
    return min(widest, _WIDEST_COLUMN)
