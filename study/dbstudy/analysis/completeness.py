"""Whether each participant of a table did each condition, and did it once."""

from collections.abc import Callable
from itertools import product

import pandas as pd

from dbstudy.analysis.crossing import shared_levels
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError

Place = Callable[[int], str]


def check_levels(frame: pd.DataFrame, factor: str, place: Place) -> list[str]:
    """Give the factor's levels, refusing a blank cell or a level that only one person has."""
    levels = shared_levels(frame["participant"], frame[factor])
    for row, cell in frame.loc[~frame[factor].isin(levels), factor].items():
        if not cell:
            raise UserError(f"{place(row)}: the {factor} cell is empty. Fill it in.")
        raise UserError(
            f"{place(row)}: no other participant has the {factor} {quoted(cell)}. "
            f"Correct it to one of: {listing(levels, 10)}."
        )
    return levels


def check_doubles(frame: pd.DataFrame, factors: list[str], repeats: int, place: Place) -> None:
    """Refuse a condition that a participant has more than `repeats` times."""
    groups = frame.groupby(["participant", *factors])
    extra = frame[groups.cumcount() >= repeats]
    if extra.empty:
        return
    row = extra.index[0]
    first = frame.index[groups.ngroup() == groups.ngroup()[row]][0]
    everywhere = len(extra) >= len(frame) / 2
    raise UserError(
        f"{place(row)}: a doubled trial. Participant {frame.at[row, 'participant']} already has "
        f"{' / '.join(frame.loc[row, factors])} ({place(first)}). "
        + (
            "Half the rows or more are doubled: a factor's column may be missing or empty, or the "
            "table pasted twice. If every condition was repeated on purpose, give --factors "
            f"{','.join(factors)} and the repeats are averaged."
            if everywhere
            else "Remove one of the two rows, or correct its condition."
        )
    )


def usual_repeats(frame: pd.DataFrame, factors: list[str]) -> int:
    """Trials per participant and condition. Rows that are copies in every column count once."""
    return int(frame.drop_duplicates().value_counts(["participant", *factors]).mode().max())


def incomplete(
    frame: pd.DataFrame, factors: dict[str, tuple[str, ...]], repeats: int, place: Place
) -> dict[str, str]:
    """What each incomplete participant lacks."""
    cells = list(product(*factors.values()))
    reasons = {}
    for participant, own in frame.groupby("participant"):
        if len(own) < len(cells) * repeats:
            done = own.value_counts(list(factors))
            lacking = [" / ".join(cell) for cell in cells if done.get(cell, 0) < repeats]
            reasons[participant] = (
                f"incomplete, with {len(own)} of {len(cells) * repeats} trials (the first: "
                f"{place(own.index[0])}); missing {listing(lacking, 3)}"
            )
    return reasons
