"""The trial table that every statistic starts from."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.stats.scores import Scores
from dbstudy.design.variables import VARIABLES
from dbstudy.experiment.records.ids import id_order
from dbstudy.messages import Words

_PARTS = ("technique", "stimulus", "scene", "drawing", "settings")
"""What a variable can act on."""
# Fixes the names of effects, so that they do not depend on the order of a table's columns.
USUAL_FACTORS = tuple(
    variable.name
    for variable in sorted(
        VARIABLES.values(), key=lambda each: (not each.level_titles, _PARTS.index(each.acts_on))
    )
)
LEADING_FACTOR = USUAL_FACTORS[0]


class Provenance(StrEnum):
    PEOPLE = "people"
    SIMULATED = "simulated"
    UNKNOWN = "unknown"


@dataclass(frozen=True, kw_only=True, eq=False)
class Trials:
    """Each participant here has at least one trial in each within-subject cell.

    `frame` holds `participant` and the factors as text, the measures, and where they are known
    `block`, `trial` and `flags`. `left_out` maps each other participant to the reason.
    """

    frame: pd.DataFrame
    factors: dict[str, tuple[str, ...]]
    """The first is the one that the report leads with."""
    between: tuple[str, ...] = ()
    measures: dict[str, Measure]
    stimulus: str | None = None
    """The column that names what each trial showed, unless that is a factor."""
    origin: Provenance
    left_out: dict[str, str] = field(default_factory=dict)
    excluded: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The trials that were taken out for their flags."""
    notes: tuple[Words, ...] = ()
    scale: Literal["raw", "log", "rank"] = "raw"
    """Of `scores`. Only durations have logarithms taken."""

    @cached_property
    def participants(self) -> list[str]:
        return sorted(self.frame["participant"].unique(), key=id_order)

    @property
    def first_factor(self) -> str:
        return next(iter(self.factors))

    @property
    def within(self) -> list[str]:
        return [name for name in self.factors if name not in self.between]

    @property
    def groups(self) -> int:
        """How many combinations of between-subject levels there are."""
        return math.prod(len(self.factors[name]) for name in self.between)

    @property
    def main_measures(self) -> list[Measure]:
        return [measure for measure in self.measures.values() if not measure.secondary]

    @property
    def simulated(self) -> bool:
        return self.origin is Provenance.SIMULATED

    def scores(self, measure: str) -> Scores:
        """Without the participants who have only blanks in some cell."""
        made = self.__dict__.setdefault("_scores", {})
        if measure not in made:
            factors = self.factors
            # A secondary measure is blank where it is undefined, which must not cost participants.
            if self.measures[measure].secondary and self.frame[measure].isna().any():
                factors = {name: factors[name] for name in (self.first_factor, *self.between)}
            scores = scores_of(self.frame, measure, factors, self.between, self.stimulus)
            if self.scale == "log" and self.measures[measure].duration:
                scores = scores.logged()
            made[measure] = scores.ranked() if self.scale == "rank" else scores
        return made[measure]

    def effect_name(self, factors: Iterable[str]) -> str:
        """As in R's afex, between-subject factors come first."""
        chosen = set(factors)
        return ":".join(name for name in (*self.between, *self.within) if name in chosen)


def scores_of(
    frame: pd.DataFrame,
    measure: str,
    factors: Mapping[str, tuple[str, ...]],
    between: Sequence[str] = (),
    stimulus: str | None = None,
) -> Scores:
    """Of the participants who have a value in every cell."""
    if "slot" in frame and "slot" not in factors:
        # Sums then round alike under any IDs, such as those of an anonymous copy.
        frame = frame.sort_values("slot", kind="stable")
    names = [*between, *(name for name in factors if name not in between)]
    return Scores(
        measure=measure,
        values=frame[measure].to_numpy(float),
        person=pd.factorize(frame["participant"])[0],
        levels={name: factors[name] for name in names},
        codes={name: _positions(frame[name], factors[name]) for name in names},
        between=tuple(between),
        stimulus=pd.factorize(frame[stimulus], sort=True)[0] if stimulus else None,
    ).complete()


def in_usual_order(factors: Iterable[str], between: Collection[str] = ()) -> list[str]:
    """Groups are what a study is about, unless it varies the leading factor."""
    names = list(factors)
    usual = [name for name in USUAL_FACTORS if name in names]
    ordered = usual + [name for name in names if name not in usual]
    return sorted(ordered, key=lambda name: (name != LEADING_FACTOR, name not in between))


def _positions(cells: pd.Series, levels: Sequence[str]) -> np.ndarray:
    return pd.Index(levels, dtype=object).get_indexer(cells)
