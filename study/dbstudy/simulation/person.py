"""Sight, hand and patience, put together: all that a strategy has to work with."""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np

from dbstudy.brushing import Event, Frame, Settings
from dbstudy.simulation.hand import Hand
from dbstudy.simulation.percept import Percept, interpret
from dbstudy.simulation.sight import Sight
from dbstudy.simulation.traits import Traits

_FIRST_LOOK_FIXATIONS = 60


class Interface(Protocol):
    """A trial, or a bare technique."""

    def handle(self, event: Event) -> None: ...

    def frame(self, t: float) -> Frame: ...


class Person:
    def __init__(
        self,
        screen: Interface,
        labels: np.ndarray,
        target: object,
        settings: Settings,
        traits: Traits,
        rng: np.random.Generator,
    ) -> None:
        self.traits, self.settings, self.rng = traits, settings, rng
        self.hand = Hand(screen.handle, settings.canvas_size, traits, rng)
        self._screen = screen
        self._sight = Sight(labels, target, settings.snippet_size, traits, rng)

    def frame(self) -> Frame:
        return self._screen.frame(math.floor(self.hand.now))

    def glance(self) -> Frame:
        """Take in the colours and outlines, reading no snippet."""
        self.hand.wait(self.traits.fixation_ms)
        return self.frame()

    def look(self, fixations: int, focus: np.ndarray | None = None) -> Percept:
        """Read snippets, in `focus` or anywhere, starting where doubt is greatest."""
        frame = self.frame()
        self._sight.forget_moved(frame)
        belief = interpret(frame, self._sight.readings).belief
        doubt = belief * (1 - belief) * (1 if focus is None else focus)
        spent = self._sight.read(frame, doubt, fixations)
        self.hand.wait(spent * self.traits.fixation_ms)
        return interpret(frame, self._sight.readings)

    def work(self, attempt: Callable[[], bool]) -> None:
        """Survey the picture, then try strokes until they stop helping or patience runs out."""
        self.look(_FIRST_LOOK_FIXATIONS)
        deadline = self.hand.now + 1000 * self.traits.patience_s
        failures = 0
        while failures < round(self.traits.fruitless_tries) and self.hand.now < deadline:
            self.hand.wait(self.traits.decision_ms)
            failures = 0 if attempt() else failures + 1
        self.hand.click_finish()
