"""Practice against a clock, with a score after each round."""

from contextlib import suppress

import numpy as np
import pygame

from dbstudy.brushing import Frame
from dbstudy.experiment.practice import PracticeClock
from dbstudy.experiment.records.journal import SaveError
from dbstudy.experiment.run import Run
from dbstudy.experiment.steps import Training
from dbstudy.experiment.trial import Trial, TrialResult
from dbstudy.window import theme
from dbstudy.window.display import now
from dbstudy.window.participant.pages import clock_text
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.screen_loop import Screen, ScreenLoop
from dbstudy.window.participant.trial_screens import brush
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button

_RIGHT, _WRONG, _MISSED = 1, 2, 0
"""The brush numbers whose colours mark them."""


def _progress(clock: PracticeClock) -> ProgressLine:
    text = f"Practice: {clock_text(clock.left_s)} left" if clock.left_s else "Practice time is up"
    return ProgressLine(text, clock.used_s / clock.limit_s)


class Feedback(Screen):
    def __init__(
        self, panel: Panel, trial: Trial, result: TrialResult, clock: PracticeClock
    ) -> None:
        self._panel = panel
        self._clock = clock
        self._f1 = result.f1
        wanted = trial.stimulus.labels == trial.stimulus.target
        chosen = np.isin(np.arange(len(wanted)), result.selection)
        self._legend = (
            (_RIGHT, f"{np.sum(chosen & wanted)} right"),
            (_WRONG, f"{np.sum(chosen & ~wanted)} selected by mistake"),
            (_MISSED, f"{np.sum(~chosen & wanted)} missed"),
        )
        colors = np.select([~chosen, wanted], [_MISSED, _RIGHT], _WRONG)
        self._frame = Frame(trial.scene.layout, np.where(chosen | wanted, 1.0, 0.12), colors)
        # The button under the pointer practises on; ending the practice takes a deliberate move.
        self.again = Button(panel.board.layout.main_button, "Practise again", primary=True)
        self.go_on = Button(panel.board.layout.second_button, "Go on to the trials")
        self.wants_more = False

    def handle(self, event: pygame.Event) -> None:
        self.wants_more = self.again.clicked(event)
        self.done = self.go_on.clicked(event) or self.wants_more

    def draw(self, pen: Pen) -> None:
        self._panel.board.canvas.draw(pen, self._frame)
        left, top = self._panel.board.panel.left, self._panel.draw_top(pen) + 22
        pen.text("Your score (F1), out of 1", (left, top), theme.CAPTION)
        pen.text(f"{self._f1:.2f}", (left, top + 14), theme.Style(44, bold=True))
        for row, (brush_number, text) in enumerate(self._legend):
            y = top + 88 + 26 * row
            pen.dot((left + 7, y + 12), 6, theme.POINT_COLORS[brush_number])
            pen.text(text, (left + 22, y))
        self.again.enabled = self._clock.left_s > 0
        self.go_on.primary = not self.again.enabled
        self.again.draw(pen)
        self.go_on.draw(pen)


def train(loop: ScreenLoop, run: Run, step: Training, caption: str) -> None:
    clock = PracticeClock(step, now)
    try:
        while _round(loop, run, step, caption, clock):
            pass
    except BaseException:
        # However the run ends, a resume should get only the time that was left.
        with suppress(SaveError):
            run.save_training_time(clock.used_s)
        raise
    loop.save(lambda: run.save_training_time(clock.used_s))


def _round(loop: ScreenLoop, run: Run, step: Training, caption: str, clock: PracticeClock) -> bool:
    """Return whether the participant wants another."""
    trial = loop.save(run.start_trial)
    panel = Panel(run.study, step.technique, trial.stimulus, caption, lambda: _progress(clock))
    result = brush(loop, panel, trial, clock.deadline)
    run.display = loop.display.describe()
    loop.save(lambda: run.save_trial(result))
    loop.save(lambda: run.save_training_time(clock.used_s))
    feedback = Feedback(panel, trial, result, clock)
    loop.show(feedback)
    return feedback.wants_more
