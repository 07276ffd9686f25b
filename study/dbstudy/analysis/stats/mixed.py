"""The mixed model that decides where participants share stimuli.

Every model has a mean for each cell, and random intercepts for participants, for participants in
each level of each within-subject factor, and for stimuli. An effect's model adds the terms that
could pass for that effect: participants, and stimuli, in the cells of its factors.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from dbstudy.analysis.stats.reml import MixedFit, NotConverged, fit_reml
from dbstudy.analysis.stats.scores import Scores

MIXED = "mixed model"
NO_FIT = "not estimable: participants and stimuli leave the mixed model no error to test against"
MOST_SHARED_LEVELS = 4000
"""The time of a fit grows with the cube of this."""
TOO_LARGE = f"not estimable: the mixed model takes at most {MOST_SHARED_LEVELS:,} stimulus levels"


@dataclass(frozen=True)
class Model:
    terms: str
    """As lme4 writes them."""
    fit: MixedFit | None
    note: str = ""


def effects_of(factors: Sequence[str]) -> list[tuple[str, ...]]:
    sizes = range(1, len(factors) + 1)
    return [effect for size in sizes for effect in combinations(factors, size)]


def shares_stimuli(scores: Scores) -> bool:
    """Whether participants share stimuli that can be told from the conditions."""

    def shares() -> bool:
        if scores.stimulus is None or not len(scores.values):
            return False
        cell = scores.cell_of(scores.levels)
        return not _follows(scores.person, scores.stimulus) and not _follows(scores.stimulus, cell)

    return scores.remembered("shares stimuli", shares)


def one_stimulus_per_cell(scores: Scores) -> bool:
    """Then no test can tell a condition's effect from that of its stimulus."""
    if scores.stimulus is None or scores.n < 2 or not np.ptp(scores.stimulus):
        return False
    return _follows(scores.stimulus, scores.cell_of(scores.levels))


def model_for(scores: Scores, effect: Sequence[str]) -> Model:
    """Only where `shares_stimuli`."""
    assert scores.stimulus is not None
    cell = scores.cell_of(scores.levels)
    taken = [np.arange(len(cell))]

    def distinct(unit: np.ndarray, candidates: list[tuple[str, ...]]) -> dict[tuple, np.ndarray]:
        """Leave out a term that is the residual, another term or the cell means over again."""
        found = {}
        for factors in candidates:
            term = _pairs(unit, scores.cell_of(factors))
            twin = any(term.max() == each.max() and _follows(term, each) for each in taken)
            if not twin and not _follows(term, cell):
                taken.append(term)
                found[factors] = term
        return found

    inside = [name for name in effect if name in scores.within]
    singles = [(name,) for name in scores.within]
    own = distinct(scores.person, [(), *singles, *effects_of(inside)[len(inside) :]])
    shared = distinct(scores.stimulus, [(), *effects_of(effect)])
    names = [("participant", *each) for each in own] + [("stimulus", *each) for each in shared]
    terms = " + ".join(f"(1|{':'.join(name)})" for name in names)

    def fit() -> Model:
        if sum(term.max() + 1 for term in shared.values()) > MOST_SHARED_LEVELS:
            return Model(terms, None, TOO_LARGE)
        parts = [scores.cell_of(factors) for factors in own], list(shared.values())
        try:
            return Model(terms, fit_reml(scores.values, cell, scores.person, *parts))
        except NotConverged:
            return Model(terms, None, NO_FIT)

    return scores.remembered(terms, fit)


def _pairs(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """A code from 0 for each combination that occurs."""
    return np.unique(first * (second.max() + 1) + second, return_inverse=True)[1]


def _follows(codes: np.ndarray, cause: np.ndarray) -> bool:
    """Whether trials that agree in `cause` also agree in `codes`."""
    last = np.zeros(cause.max() + 1, int)
    last[cause] = codes
    return bool((last[cause] == codes).all())
