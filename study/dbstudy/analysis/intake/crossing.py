"""Which columns of a table are the factors of a within-subject design."""

from collections.abc import Collection
from itertools import combinations
from math import prod

import pandas as pd

from dbstudy.analysis.trials import LEADING_FACTOR, USUAL_FACTORS, in_usual_order

_MOST_INFERRED = 4


def shared_levels(participants: pd.Series, column: pd.Series) -> list[str]:
    """The levels that are not one participant's own, as a misspelling would be."""
    holders = participants.groupby(column).nunique()
    needed = 2 if participants.nunique() > 2 else 1
    return [level for level in holders.index[holders >= needed] if level]


def best_crossings(participants: pd.Series, columns: pd.DataFrame) -> list[list[str]]:
    """The sets of columns that come nearest to one trial per participant and combination.

    Nearest, not exact, so that a missing or doubled trial is reported as that.
    """
    trials_each = participants.value_counts().max()
    levels = {name: shared_levels(participants, columns[name]) for name in columns}
    candidates = [
        name
        for name in in_usual_order(columns)
        if 2 <= len(levels[name]) <= trials_each
        and columns[name].groupby(participants).nunique().max() > 1
    ]
    faults: dict[int, list[list[str]]] = {}
    for size in range(1, _MOST_INFERRED + 1):
        for names in map(list, combinations(candidates, size)):
            cells = prod(len(levels[name]) for name in names)
            if cells <= 2 * trials_each:
                usable = columns[names].isin(levels).all(axis="columns")
                filled = len(columns[names].assign(participant=participants)[usable].value_counts())
                surplus, missing = len(columns) - filled, cells * participants.nunique() - filled
                # A dropout's missing trials must not make a smaller design look better.
                faults.setdefault(4 * surplus + missing, []).append(names)
    return faults[min(faults)] if faults else []


def likeliest(crossings: list[list[str]], designs: Collection[tuple[str, ...]]) -> list[list[str]]:
    """Of equally good sets, prefer the leading variable, then known ones, then a known design."""
    crossings = [names for names in crossings if LEADING_FACTOR in names] or crossings
    crossings = [names for names in crossings if set(names) <= set(USUAL_FACTORS)] or crossings
    return [names for names in crossings if tuple(names) in designs] or crossings
