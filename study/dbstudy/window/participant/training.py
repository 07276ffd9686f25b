"""Practice against a clock, with a score after each round."""

import itertools
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pygame

from dbstudy.brushing import Frame
from dbstudy.design.lessons import lessons_of, one_of_each_data_set
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import Conditions
from dbstudy.design.words import Wording
from dbstudy.experiment.practice import PracticeClock
from dbstudy.experiment.records.journal import SaveError
from dbstudy.experiment.run import Run
from dbstudy.experiment.steps import Training
from dbstudy.experiment.trial import Trial, TrialResult
from dbstudy.window import theme
from dbstudy.window.board import Board
from dbstudy.window.display import now
from dbstudy.window.fitting import fit_text
from dbstudy.window.participant.pages import clock_text
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.screen_loop import Screen, ScreenLoop
from dbstudy.window.participant.trial_screens import run_brushing
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button

Caption = Callable[[Conditions], str]

_RIGHT, _WRONG, _MISSED = 1, 2, 0
"""The brush numbers whose colours mark them."""


def _progress(clock: PracticeClock, words: Wording) -> ProgressLine:
    left_s = math.ceil(clock.left_s)  # so that the panel is drawn anew only once a second
    text = words("time_left", time=clock_text(left_s)) if left_s else words("time_is_up")
    return ProgressLine(text, 1 - left_s / clock.limit_s)


class Feedback(Screen):
    def __init__(
        self, panel: Panel, trial: Trial, result: TrialResult, clock: PracticeClock, tried_all: bool
    ) -> None:
        """Until each variant and data set has been tried, only the clock ends the practice."""
        words, layout = panel.board.words, panel.board.layout
        self._panel = panel
        self._clock = clock
        self._tried_all = tried_all
        self._f1 = result.f1
        wanted = trial.stimulus.labels == trial.stimulus.target
        chosen = np.isin(np.arange(len(wanted)), result.selection)
        self._legend = (
            (_RIGHT, words("right", count=np.sum(chosen & wanted))),
            (_WRONG, words("wrong", count=np.sum(chosen & ~wanted))),
            (_MISSED, words("missed", count=np.sum(~chosen & wanted))),
        )
        colors = np.select([~chosen, wanted], [_MISSED, _RIGHT], _WRONG)
        self._frame = Frame(trial.scene.layout, np.where(chosen | wanted, 1.0, 0.12), colors)
        # The button under the pointer practises on; ending the practice takes a deliberate move.
        self.again = Button(layout.main_button, words("practise_again"), primary=True)
        self.go_on = Button(layout.second_button, words("go_to_trials"))
        self.wants_more = False

    def handle(self, event: pygame.Event) -> None:
        self.wants_more = self.again.clicked(event)
        self.done = self.go_on.clicked(event) or self.wants_more

    def draw(self, pen: Pen) -> None:
        self._panel.board.canvas.draw(pen, self._frame)
        self._panel.draw_with(pen, self._draw_score, self.go_on.rect.top)
        self.again.enabled = self._clock.left_s > 0
        self.go_on.primary = not self.again.enabled
        self.go_on.enabled = self._tried_all or not self.again.enabled
        self.again.draw(pen)
        if self.go_on.enabled:
            self.go_on.draw(pen)
        else:
            hint = self._panel.board.words("more_variants")
            fit_text(pen, hint, self.go_on.rect, theme.LABEL.colored(theme.MUTED), "center")

    def _draw_score(self, pen: Pen, area: pygame.FRect, top: float) -> float:
        caption = self._panel.board.words("your_score")
        y = pen.paragraph(caption, (area.left, top), area.width, theme.CAPTION)
        pen.text(f"{self._f1:.2f}", (area.left, y - 5), theme.Style(44, bold=True))
        y += 69
        for brush_number, text in self._legend:
            pen.dot((area.left + 7, y + 12), 6, theme.POINT_COLORS[brush_number])
            y = pen.paragraph(text, (area.left + 22, y), area.width - 22) + 3
        return y


def train(loop: ScreenLoop, run: Run, step: Training, caption: Caption) -> None:
    rounds_needed = _rounds_to_try_all(run.study, step)
    clock = PracticeClock(step, now)
    try:
        for number in itertools.count(step.rounds_done + 1):
            if not _round(loop, run, caption, clock, tried_all=number >= rounds_needed):
                break
    except BaseException:
        # However the run ends, a resume should get only the time that was left.
        with suppress(SaveError):
            run.save_training_time(clock.used_s)
        raise
    loop.save(lambda: run.save_training_time(clock.used_s))


def _rounds_to_try_all(study: Study, step: Training) -> int:
    return 1 + max(
        *map(step.variants.index, lessons_of(study, step.variants).values()),
        *map(step.stimuli.index, one_of_each_data_set(study, step.stimuli)),
    )


def _round(
    loop: ScreenLoop, run: Run, caption: Caption, clock: PracticeClock, tried_all: bool
) -> bool:
    """Return whether the participant wants another."""
    trial = loop.save(run.start_trial)
    board = Board(run.study, trial.stimulus, trial.conditions)
    panel = Panel(board, caption(trial.conditions), lambda: _progress(clock, board.words))
    result = run_brushing(loop, panel, trial, clock.deadline)
    run.display = loop.display.describe()
    loop.save(lambda: run.save_trial(result))
    loop.save(lambda: run.save_training_time(clock.used_s))
    feedback = Feedback(panel, trial, result, clock, tried_all)
    loop.show(feedback)
    return feedback.wants_more
