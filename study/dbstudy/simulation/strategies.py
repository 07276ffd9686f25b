"""Which strategy goes with which gesture."""

from collections.abc import Callable
from typing import Protocol

from dbstudy.brushing.abilities import Abilities, abilities_of
from dbstudy.brushing.technique import Gesture, Technique
from dbstudy.simulation.lens_strategy import LensStrategy
from dbstudy.simulation.paint_strategy import PaintStrategy
from dbstudy.simulation.person import Person
from dbstudy.simulation.shape_strategies import BoxStrategy, CircleStrategy, LassoStrategy


class Strategy(Protocol):
    def attempt(self) -> bool:
        """Look, make a stroke if one seems worthwhile, and say whether it helped."""


_STRATEGIES: dict[Gesture, Callable[[Person, Abilities], Strategy]] = {
    "box": BoxStrategy,
    "circle": CircleStrategy,
    "lasso": LassoStrategy,
    "paint": PaintStrategy,
    "lens": LensStrategy,
}


def perform(person: Person, technique: type[Technique]) -> None:
    """Do one trial, up to the click on Finish."""
    abilities = abilities_of(technique, person.settings)
    person.work(_STRATEGIES[technique.gesture](person, abilities).attempt)
