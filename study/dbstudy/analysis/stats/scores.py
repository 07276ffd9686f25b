"""One measure's values, coded for the tests."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import stats

from dbstudy.analysis.stats import estimability


@dataclass(frozen=True, eq=False)
class Scores:
    """Each array has one entry per trial. Every participant has every within-subject cell.

    A *cell* is a combination of levels. A *group* is a combination of between-subject levels.
    """

    measure: str
    values: np.ndarray
    person: np.ndarray
    """From 0, with no gaps."""
    levels: Mapping[str, tuple[str, ...]]
    """The between-subject factors come first."""
    codes: Mapping[str, np.ndarray]
    """For each factor, positions in its levels."""
    between: tuple[str, ...] = ()
    stimulus: np.ndarray | None = None

    @property
    def within(self) -> list[str]:
        return [name for name in self.levels if name not in self.between]

    @property
    def n(self) -> int:
        return int(self.person.max(initial=-1)) + 1

    def size(self, factors: Iterable[str]) -> int:
        return math.prod(len(self.levels[name]) for name in factors)

    def cell_of(self, factors: Iterable[str]) -> np.ndarray:
        """Each trial's cell of these factors. The last factor changes fastest."""
        cell = np.zeros(len(self.values), int)
        for name in factors:
            cell = cell * len(self.levels[name]) + self.codes[name]
        return cell

    @cached_property
    def cells(self) -> np.ndarray:
        """Each participant's mean in each within-subject cell, as (participants, cells)."""
        place, counts = self._places()
        return np.bincount(place, self.values, counts.size).reshape(counts.shape) / counts

    def person_cell(self, factors: Iterable[str]) -> np.ndarray:
        """Each participant's cell of these between-subject factors."""
        cell = np.zeros(self.n, int)
        cell[self.person] = self.cell_of(factors)
        return cell

    @cached_property
    def group(self) -> np.ndarray:
        return self.person_cell(self.between)

    @cached_property
    def group_sizes(self) -> np.ndarray:
        return np.bincount(self.group, minlength=self.size(self.between))

    @property
    def error_df(self) -> int:
        return self.n - len(self.group_sizes)

    @cached_property
    def obstacle(self) -> str:
        """Why no test at all can be made, or ""."""
        return estimability.why_untestable(self.values, self.group_sizes)

    def group_means(self, table: np.ndarray) -> np.ndarray:
        """Of a table with a row per participant."""
        return (np.eye(len(self.group_sizes))[self.group] / self.group_sizes).T @ table

    def deviations(self, table: np.ndarray) -> np.ndarray:
        """From the mean of each participant's group."""
        return table - self.group_means(table)[self.group]

    def weights(self, factors: Iterable[str], rows: Mapping[str, np.ndarray]) -> np.ndarray:
        """Contrasts over the cells of `factors`, which average over those that `rows` lacks."""
        matrix = np.ones((1, 1))
        for name in factors:
            count = len(self.levels[name])
            matrix = np.kron(matrix, rows.get(name, np.full((1, count), 1 / count)))
        return matrix

    def means(self, by: Sequence[str]) -> np.ndarray:
        """Participants' means as (participants, cells of `by`), NaN in other groups' cells."""
        grids = np.indices([len(self.levels[name]) for name in by]).reshape(len(by), self.size(by))
        columns = []
        for codes in grids.T:
            picks = dict(zip(by, codes, strict=True))
            rows = {name: np.eye(len(self.levels[name]))[[code]] for name, code in picks.items()}
            column = self.cells @ self.weights(self.within, rows)[0]
            inside = self.weights(self.between, rows)[0][self.group] > 0
            columns.append(np.where(inside, column, np.nan))
        return np.column_stack(columns)

    def at(self, factor: str, level: str) -> "Scores":
        """The trials of one level, without that factor."""

        def narrow() -> Scores:
            part = self.only(factor, level)
            return replace(
                part,
                levels={name: each for name, each in part.levels.items() if name != factor},
                between=tuple(name for name in part.between if name != factor),
            )

        return self.remembered(("at", factor, level), narrow)

    def only(self, factor: str, *levels: str) -> "Scores":
        """The trials of these levels, which keep their present order."""
        kept = np.array([name in levels for name in self.levels[factor]])

        def narrow() -> Scores:
            part = self._rows(kept[self.codes[factor]])
            names = tuple(name for name in self.levels[factor] if name in levels)
            codes = {**part.codes, factor: (kept.cumsum() - 1)[part.codes[factor]]}
            return replace(part, levels={**self.levels, factor: names}, codes=codes)

        return self if kept.all() else self.remembered(("only", factor, *kept), narrow)

    def complete(self) -> "Scores":
        """Without blank values, and without the participants who then lack a cell."""
        filled = self._rows(~np.isnan(self.values))
        return filled._rows(filled._places()[1].min(axis=1)[filled.person] > 0)

    def logged(self) -> "Scores":
        """A value of zero has no logarithm and gives NaN."""
        return replace(self, values=np.log(np.where(self.values > 0, self.values, np.nan)))

    def ranked(self) -> "Scores":
        return replace(self, values=stats.rankdata(self.values))

    def remembered(self, key: Hashable, make: Callable[[], Any]) -> Any:
        """Tables, sentences and verdicts ask for the same subsets and models."""
        memory = self.__dict__.setdefault("_memory", {})
        if key not in memory:
            memory[key] = make()
        return memory[key]

    def _places(self) -> tuple[np.ndarray, np.ndarray]:
        size = self.size(self.within)
        place = self.person * size + self.cell_of(self.within)
        return place, np.bincount(place, minlength=self.n * size).reshape(self.n, size)

    def _rows(self, kept: np.ndarray) -> "Scores":
        return replace(
            self,
            values=self.values[kept],
            person=np.unique(self.person[kept], return_inverse=True)[1],
            codes={name: self.codes[name][kept] for name in self.levels},
            stimulus=None if self.stimulus is None else self.stimulus[kept],
        )
