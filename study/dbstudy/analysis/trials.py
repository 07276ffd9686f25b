"""The trial table that every statistic starts from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

import numpy as np
import pandas as pd

from dbstudy.design.variables import VARIABLES
from dbstudy.experiment.records.ids import id_order

MEASURES = ("f1", "time_s")
LOG_TIME = "log_time"

# Fixes the names of effects, so that they do not depend on the order of a table's columns.
_ACTS = ("technique", "stimulus", "scene", "drawing", "settings")
USUAL_FACTORS = tuple(
    sorted(
        VARIABLES,
        key=lambda name: (not VARIABLES[name].level_titles, _ACTS.index(VARIABLES[name].acts_on)),
    )
)


class Provenance(StrEnum):
    PEOPLE = "people"
    SIMULATED = "simulated"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Trials:
    """Complete participants only: each has the same number of trials in every cell.

    `frame` holds `participant` and the factors as text, the measures, and where they are known
    `block` and `trial`. `left_out` maps each other participant to the reason.
    """

    frame: pd.DataFrame
    factors: dict[str, tuple[str, ...]]
    origin: Provenance
    left_out: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @cached_property
    def participants(self) -> list[str]:
        return sorted(self.frame["participant"].unique(), key=id_order)

    @property
    def first_factor(self) -> str:
        return next(iter(self.factors))

    @property
    def simulated(self) -> bool:
        return self.origin is Provenance.SIMULATED

    def values(self, measure: str) -> np.ndarray:
        """One value per trial. A time of zero has no logarithm and gives NaN."""
        if measure == LOG_TIME:
            seconds = self.values("time_s")
            return np.log(np.where(seconds > 0, seconds, np.nan))
        return self.frame[measure].to_numpy(float)

    def means(self, measure: str, by: Sequence[str]) -> np.ndarray:
        """Participants' means, shaped (participants, levels of by[0], levels of by[1], ...)."""
        cell = tuple(self._indices[name] for name in ("participant", *by))
        totals = np.zeros([len(self.participants), *(len(self.factors[name]) for name in by)])
        np.add.at(totals, cell, self.values(measure))
        return totals / (len(self.frame) / totals.size)

    @cached_property
    def _indices(self) -> dict[str, np.ndarray]:
        """Each trial's participant and levels, as positions in their lists."""
        axes: dict[str, Sequence[str]] = {"participant": self.participants, **self.factors}
        return {
            name: np.fromiter(map(levels.index, self.frame[name].tolist()), int)
            for name, levels in axes.items()
        }

    def within(self, factor: str, level: str) -> "Trials":
        others = {name: levels for name, levels in self.factors.items() if name != factor}
        return replace(self, frame=self.frame[self.frame[factor] == level], factors=others)


def in_usual_order(factors: Iterable[str]) -> list[str]:
    names = list(factors)
    usual = [name for name in USUAL_FACTORS if name in names]
    return usual + [name for name in names if name not in usual]


def sorted_levels(levels: Iterable[str]) -> list[str]:
    """The order of R's `factor`: by value if all are numbers, otherwise alphabetical."""
    names = list(levels)
    try:
        return sorted(names, key=float)
    except ValueError:
        return sorted(names, key=str.casefold)
