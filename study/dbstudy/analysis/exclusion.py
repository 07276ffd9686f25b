"""Taking out flagged trials, and the participants who are left with an empty cell."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product

import pandas as pd

from dbstudy.analysis.trials import Trials
from dbstudy.data.wording import count, listing
from dbstudy.errors import UserError
from dbstudy.messages import Option, Words


def flags_of(frame: pd.DataFrame) -> pd.Series:
    """Each trial's flags, as a set."""
    cells = frame.get("flags", pd.Series("", frame.index))
    return cells.map({cell: set(re.findall(r"[^\s,;|]+", cell)) for cell in cells.unique()})


def flag_counts(frame: pd.DataFrame) -> Counter[str]:
    return Counter(flag for flags in flags_of(frame) for flag in sorted(flags))


def without_flagged(trials: Trials, flags: Collection[str]) -> Trials:
    """May leave nobody."""
    hit = ~flags_of(trials.frame).map(set(flags).isdisjoint).astype(bool)
    rest = replace(trials, frame=trials.frame[~hit], excluded=trials.frame[hit])
    return complete_only(rest, "after flagged trials were excluded", trials.participants)


def exclude_flags(trials: Trials, flags: Collection[str], known: Collection[str]) -> Trials:
    """At the user's wish. A flag must be `known` or occur, so that a misspelt one is noticed."""
    if not flags:
        return trials
    if "flags" not in trials.frame:
        raise UserError(
            "The table has no column 'flags'. Add it, or leave out " + Option("exclude_flag") + ".",
            option="exclude_flag",
        )
    possible = sorted({*known, *flag_counts(trials.frame)})
    if unknown := [flag for flag in flags if flag not in possible]:
        raise UserError(
            f"There is no flag {unknown[0]!r}. Use "
            + Option("exclude_flag")
            + f" with one of: {listing(possible, 12)}.",
            option="exclude_flag",
        )
    rest = without_flagged(trials, flags)
    note = (
        f"Excluded {len(rest.excluded):,} of {count(len(trials.frame), 'trial')}, "
        f"flagged as {' or '.join(flags)}."
    )
    require_everybody_needed(rest, f"{note} ", "Exclude fewer flags.")
    return replace(rest, notes=(*rest.notes, note))


def complete_only(trials: Trials, cause: str = "", everybody: Collection[str] = ()) -> Trials:
    """Leave out each participant who has no trial in some cell, with `cause` in the reason."""
    frame = trials.frame
    gaps = empty_cells(trials, frame, everybody or trials.participants)
    reasons = {who: f"no trial{gap} {cause}".strip() for who, gap in gaps.items()}
    kept = frame[~frame["participant"].isin(reasons)]
    return replace(trials, frame=kept, left_out=trials.left_out | reasons)


def left_out_for_blanks(trials: Trials) -> Iterator[tuple[str, str, str]]:
    """Who is missing from the analysis of one measure only: participant, reason and measure."""
    for measure in trials.main_measures:
        if (blank := trials.frame[measure.name].isna()).any():
            for who, gap in empty_cells(trials, trials.frame[~blank], trials.participants).items():
                yield who, f"{measure.title} is blank in every trial{gap}", measure.name


def empty_cells(trials: Trials, rows: pd.DataFrame, people: Collection[str]) -> dict[str, str]:
    """For those who lack a cell in `rows`: " of a / b", or "" if they lack them all."""
    cells = list(product(*(trials.factors[name] for name in trials.within)))
    done: dict[str, set[tuple]] = {who: set() for who in people}
    for who, *cell in rows[["participant", *trials.within]].drop_duplicates().to_numpy():
        done[who].add(tuple(cell))
    return {
        who: f" of {listing((' / '.join(c) for c in cells if c not in own), 3)}" if own else ""
        for who, own in done.items()
        if len(own) < len(cells)
    }


def require_everybody_needed(trials: Trials, opening: str, remedy: Words) -> None:
    """Refuse trials with no participant, or with none in some group."""
    who = [f"{name}: {reason}" for name, reason in trials.left_out.items()]
    lost = f"Left out: {listing(who, 2)}. " if who else ""
    if trials.frame.empty:
        raise UserError(
            f"{opening}No participant has every combination of {', '.join(trials.within)}. {lost}"
            + remedy
        )
    present = set(map(tuple, trials.frame[list(trials.between)].drop_duplicates().to_numpy()))
    for group in product(*(trials.factors[name] for name in trials.between)):
        if group and group not in present:
            levels = " and ".join(map(" = ".join, zip(trials.between, group, strict=True)))
            raise UserError(f"{opening}No complete participant has {levels}. {lost}" + remedy)
