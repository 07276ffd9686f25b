"""Sight, hand and patience, put together: all that a strategy has to work with."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

import numpy as np

from dbstudy.brushing import Event, Frame, Settings
from dbstudy.brushing.frame import rim_of
from dbstudy.simulation.hand import Hand
from dbstudy.simulation.percept import Percept, selection_in
from dbstudy.simulation.task import Task
from dbstudy.simulation.traits import Traits

_FIRST_LOOK_FIXATIONS = 60
_PLAINLY = 0.8


class Interface(Protocol):
    """A trial, or a bare technique."""

    def handle(self, event: Event) -> None: ...

    def frame(self, t: float) -> Frame: ...


class Person:
    def __init__(
        self,
        screen: Interface,
        task: Task,
        settings: Settings,
        traits: Traits,
        rng: np.random.Generator,
    ) -> None:
        self.task, self.traits, self.settings, self.rng = task, traits, settings, rng
        self.hand = Hand(screen.handle, settings.canvas_size, traits, rng)
        self._screen = screen
        self._sight = task.sight(settings, traits, rng)

    def frame(self) -> Frame:
        return self._screen.frame(math.floor(self.hand.now))

    def glance(self) -> Frame:
        """Take in the colours and outlines, reading no snippet."""
        self.hand.wait(self.traits.fixation_ms)
        return self.frame()

    def selection(self) -> np.ndarray:
        """Whether each point is selected, or would be if the button were released now."""
        return selection_in(self.frame()) & self.hand.has_pressed

    def look(self, fixations: int, focus: np.ndarray | None = None) -> Percept:
        """Study the points, in `focus` or anywhere."""
        frame = self.frame()
        if not self.hand.has_pressed and rim_of(frame) is None:
            frame = replace(frame, colors=np.zeros_like(frame.colors))  # they are only seeds
        self._view, spent = self._sight.look(frame, fixations, focus)
        self.hand.wait(spent * self.traits.fixation_ms)
        return self._view

    def work(self, attempt: Callable[[], bool]) -> None:
        """Survey the picture, then try strokes until they stop helping or patience runs out."""
        self.look(_FIRST_LOOK_FIXATIONS)
        deadline = self.hand.now + 1000 * self.traits.patience_s
        failures = 0
        while self.hand.now < deadline:
            if failures >= round(self.traits.fruitless_tries) and not self._has_most_to_do():
                break
            self.hand.wait(self.traits.decision_ms)
            failures = 0 if attempt() else failures + 1
        self.hand.click_finish()

    def _has_most_to_do(self) -> bool:
        """Nobody stops while most of what looks like the target is plainly unselected."""
        wanted, selected = self._view.belief > _PLAINLY, self.selection()
        return not selected.any() or (wanted & ~selected).sum() > (wanted & selected).sum()
