"""Which strategy goes with which gesture."""

from collections.abc import Callable
from typing import Protocol

from dbstudy.brushing.technique import Gesture
from dbstudy.simulation.lens_strategy import LensStrategy
from dbstudy.simulation.paint_strategy import PaintStrategy
from dbstudy.simulation.person import Person
from dbstudy.simulation.shape_strategies import BoxStrategy, CircleStrategy, LassoStrategy


class Strategy(Protocol):
    def attempt(self) -> bool:
        """Look, make a stroke if one seems worthwhile, and say whether it helped."""


_STRATEGIES: dict[Gesture, Callable[[Person], Strategy]] = {
    "box": BoxStrategy,
    "circle": CircleStrategy,
    "lasso": LassoStrategy,
    "paint": PaintStrategy,
    "lens": LensStrategy,
}


def perform(person: Person, gesture: Gesture) -> None:
    """Do one trial, up to the click on Finish."""
    person.work(_STRATEGIES[gesture](person).attempt)
