"""What stands beside the canvas before, during and after a trial.

It shows no distortion, inspection level or count of points.
"""

from collections.abc import Callable
from typing import NamedTuple

import pygame

from dbstudy.window import theme
from dbstudy.window.board import Board
from dbstudy.window.fitting import draw_zoomed, fit_text, zoom_to_fit
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import draw_controls, draw_progress

Lower = Callable[[Pen, pygame.FRect, float], float]
"""Draws under the task, across an area from a top, and returns the y below itself."""


class ProgressLine(NamedTuple):
    text: str
    share: float


class Panel:
    def __init__(self, board: Board, caption: str, progress: Callable[[], ProgressLine]) -> None:
        self.board = board
        self.progress = progress
        self._caption = caption
        self._zooms: dict[tuple[float, float], float] = {}

    def draw(self, pen: Pen, status: str = "") -> None:
        def controls(pen: Pen, area: pygame.FRect, top: float) -> float:
            below = draw_controls(pen, self.board.lesson.controls, (area.left, top), area.width)
            return self.board.draw_status(pen, status, area, below + 8)

        self.draw_with(pen, controls, self.board.layout.main_button.top)

    def draw_with(self, pen: Pen, lower: Lower, button_top: float) -> None:
        """The technique, the progress and the task, then `lower`; smaller if need be."""
        board, progress = self.board, self.progress()

        def content(pen: Pen, width: float) -> float:
            area = pygame.FRect(0, 0, width, 0)
            below = board.draw_heading(pen, self._caption, area)
            draw_progress(pen, (0, below + 10, width, 6), progress.share)
            fit_text(
                pen, progress.text, (0, below + 19, width, 24), theme.LABEL.colored(theme.MUTED)
            )
            return lower(pen, area, board.draw_task(pen, area, below + 58) + 22)

        room = board.panel.copy()
        room.height = button_top - 6 - room.top
        if (key := (pen.scale, button_top)) not in self._zooms:
            self._zooms[key] = zoom_to_fit(pen, content, room)
        draw_zoomed(pen, content, room, self._zooms[key])
