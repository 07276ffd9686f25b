"""The brushes, with their colours, names and counts."""

import pygame

from dbstudy.explore.session import MAX_NAME_LENGTH, Session
from dbstudy.explore.work import FIRST_BRUSHES, default_name
from dbstudy.window import theme
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import SIDEBAR
from dbstudy.window.explorer.rows import ScrolledRows
from dbstudy.window.input import is_key, is_press, wheel_turn
from dbstudy.window.keyboard import read_signs
from dbstudy.window.pen import Pen
from dbstudy.window.text_field import TextField

_ROW_HEIGHT = 24
_NAME_LEFT = 32


def brush_row(place: int) -> pygame.FRect:
    """Counted from 1 at the top."""
    top = SIDEBAR.top + (place - 1) * _ROW_HEIGHT
    return pygame.FRect(SIDEBAR.left, top, SIDEBAR.width, _ROW_HEIGHT)


def draw_brush(pen: Pen, row: pygame.FRect, number: int, name: str, count: int) -> None:
    """Number 0 is the points in no brush."""
    style = theme.LABEL if count else theme.LABEL.colored(theme.MUTED)
    top = row.centery - style.line_height / 2
    if number:
        pen.box((row.left + 4, row.top + 3, 22, 18), theme.POINT_COLORS[number], radius=5)
        digits = theme.Style(12, bold=True, color=theme.PAPER)
        pen.text(str(number), (row.left + 15, row.top + 3.5), digits, "center")
    else:
        pen.dot((row.left + 15, row.centery), 4, theme.FAINT)
    amount = f"{count:,}"
    room = row.width - _NAME_LEFT - pen.text_width(amount, style) - 14
    pen.text(name, (row.left + _NAME_LEFT, top), style, max_width=room)
    pen.text(amount, (row.right - 6, top), style, "right")


class BrushList:
    """A click takes a brush; a click on the name of the one in hand renames it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._field: TextField | None = None
        self._layer = Layer(brush_row(1).union(brush_row(FIRST_BRUSHES + 1).move(6, 0)))
        self._rows = ScrolledRows(brush_row(1).union(brush_row(FIRST_BRUSHES)), _ROW_HEIGHT)
        self._revealed = 0
        self._pointer = (-1.0, -1.0)

    @property
    def renaming(self) -> bool:
        return self._field is not None

    def start_renaming(self) -> None:
        number = self._session.active
        self._rows.reveal(number - 1)
        name, row = self._session.names[number - 1], self._rows.row(number - 1)
        rect = (row.left + _NAME_LEFT - 4, row.top, row.width - _NAME_LEFT + 4, row.height)
        self._field = TextField(
            rect, "" if name == default_name(number) else name, limit=MAX_NAME_LENGTH
        )
        self._field.focus()

    def finish_renaming(self, keep: bool = True) -> None:
        if self._field is not None:
            self._field.blur()
            read_signs()
            if keep:
                self._session.rename(self._session.active, self._field.text)
            self._field = None

    def handle(self, event: pygame.Event, t: float) -> bool:
        """Return whether the event was typed into a name, and so is no shortcut."""
        if self._field is not None:
            self._field.handle(event)
            if is_key(event, pygame.K_ESCAPE):
                self.finish_renaming(keep=False)
            elif not self._field.focused:
                self.finish_renaming()
            if self.renaming or event.type == pygame.KEYDOWN:
                return event.type == pygame.KEYDOWN
        if is_press(event):
            self._click(event.pos, t)
        elif event.type == pygame.MOUSEMOTION:
            self._pointer = event.pos
        elif event.type == pygame.MOUSEWHEEL:
            self._rows.turn_wheel(self._pointer, wheel_turn(event, shift=False))
        return False

    def _click(self, position: tuple[float, float], t: float) -> None:
        place = self._rows.place_at(position, len(self._session.names))
        if place is not None:
            if place + 1 == self._session.active and position[0] > SIDEBAR.left + _NAME_LEFT:
                self.start_renaming()
            self._session.activate(place + 1, t)

    def draw(self, pen: Pen) -> None:
        session = self._session
        if session.active != self._revealed:
            self._revealed = session.active
            self._rows.reveal(session.active - 1)
        counts = session.counts().tolist()
        content = (counts, session.active, self._rows.shown(len(session.names)), *session.names)
        self._layer.draw(pen, content, lambda pen: self._paint(pen, counts))
        if self._field is not None:
            self._field.draw(pen, theme.LABEL)

    def _paint(self, pen: Pen, counts: list[int]) -> None:
        session = self._session
        for place in self._rows.shown(len(session.names)):
            row, number = self._rows.row(place), place + 1
            if number == session.active:
                color = theme.POINT_COLORS[number]
                pen.box(row, theme.tint(color, 0.12), color, radius=6)
            draw_brush(pen, row, number, session.names[place], counts[number])
        self._rows.draw_bar(pen, len(session.names))
        draw_brush(pen, brush_row(FIRST_BRUSHES + 1), 0, "Unbrushed", counts[0])
