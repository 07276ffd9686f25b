"""What stands beside the canvas before, during and after a trial.

It is given no distortion, inspection level or count of points, so it cannot give them away.
"""

from collections.abc import Callable
from typing import NamedTuple

from dbstudy.brushing.registry import controls_of
from dbstudy.design.study import Study
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window import theme
from dbstudy.window.board import Board
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import draw_controls, draw_progress


class ProgressLine(NamedTuple):
    text: str
    share: float


class Panel:
    def __init__(
        self,
        study: Study,
        technique: str,
        stimulus: Stimulus,
        caption: str,
        progress: Callable[[], ProgressLine],
    ) -> None:
        self.board = Board(study, stimulus)
        self._caption = caption
        self._title = study.technique_title(technique)
        self._controls = controls_of(study.technique_class(technique), study.brushing)
        self._progress = progress

    def draw_top(self, pen: Pen) -> float:
        """The technique, the progress and the task. Returns the y below them."""
        area, progress = self.board.panel, self._progress()
        below = self.board.draw_heading(pen, self._caption, self._title)
        draw_progress(pen, (area.left, below + 10, area.width, 6), progress.share)
        pen.text(progress.text, (area.left, below + 21), theme.LABEL.colored(theme.MUTED))
        return self.board.draw_task(pen, below + 58)

    def draw(self, pen: Pen, status: str = "") -> None:
        area = self.board.panel
        below = draw_controls(pen, self._controls, (area.left, self.draw_top(pen) + 22), area.width)
        self.board.draw_status(pen, status, below + 10)
