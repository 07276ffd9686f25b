"""The two lines under the canvas: what to do next, and what has just happened."""

import math

from dbstudy.brushing import Frame
from dbstudy.window import theme
from dbstudy.window.explorer.regions import STATUS
from dbstudy.window.pen import Pen

_NOTICE_MS = 6000
_STYLE = theme.Style(12)


class StatusLines:
    def __init__(self, standing_note: str) -> None:
        self._standing_note = standing_note
        self._notice, self._notice_until = "", -math.inf

    def announce(self, notice: str, t: float) -> None:
        self._notice, self._notice_until = notice, t + _NOTICE_MS

    def draw(self, pen: Pen, frame: Frame, t: float, hint: str, problem: str) -> None:
        if problem:
            with pen.clipped(STATUS):
                warning = _STYLE.colored(theme.WARNING)
                pen.paragraph(problem, STATUS.topleft, STATUS.width, warning)
            return
        pen.text(hint, STATUS.topleft, _STYLE, max_width=STATUS.width)
        top = STATUS.top + _STYLE.line_height
        room = STATUS.width - pen.text_width(frame.status, _STYLE) - 12
        if t < self._notice_until:
            pen.text(self._notice, (STATUS.left, top), _STYLE.colored(theme.ACCENT), max_width=room)
        else:
            pen.text(
                self._standing_note, (STATUS.left, top), _STYLE.colored(theme.MUTED), max_width=room
            )
        pen.text(frame.status, (STATUS.right, top), _STYLE, "right")
