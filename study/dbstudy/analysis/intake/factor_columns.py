"""Which columns of a table are its factors, within or between subjects, and their levels."""

from collections.abc import Collection, Sequence

import pandas as pd

from dbstudy.analysis.intake import crossing
from dbstudy.analysis.intake.canonical_names import level_key, unify_levels
from dbstudy.analysis.intake.columns import Columns
from dbstudy.analysis.level_order import display_levels
from dbstudy.analysis.trials import LEADING_FACTOR
from dbstudy.data.wording import listing, quoted
from dbstudy.design.variables import VARIABLES
from dbstudy.errors import UserError
from dbstudy.messages import Option, joined

_SETS_OF_PEOPLE = {"group", "lab", "site", "cohort", "centre", "center", "school", "arm"}
_ASSIGNED = {"group", "arm", "condition", "treatment", LEADING_FACTOR}
"""Unlike a trait such as age, such a column is a factor even if nobody says so."""
_MOST_LEVELS = 6
"""Of a column that is suggested as groups, or that is taken for a factor despite its name."""
_PRACTICE = {"practice", "practise", "training", "warmup", "warm_up", "tutorial"}


def are_groups(cells: pd.Series, participants: pd.Series) -> bool:
    """Whether nearly every participant has a single level; the rest may be slips."""
    return (cells[cells != ""].groupby(participants).nunique() > 1).mean() < 0.25


def infer_within(
    columns: Columns,
    participants: pd.Series,
    candidates: pd.DataFrame,
    reserve: Collection[str],
    designs: Collection[tuple[str, ...]],
) -> list[str]:
    """The columns whose combinations each participant has once; those in `reserve` if need be."""
    crossings = crossing.best_crossings(participants, candidates.drop(columns=list(reserve)))
    if not crossings or candidates[crossings[0]].assign(_=participants).duplicated().any():
        many = [name for name in reserve if candidates[name].nunique() > _MOST_LEVELS]
        crossings = crossing.best_crossings(participants, candidates.drop(columns=many))
    if not crossings:
        return []
    names, *rivals = crossing.likeliest(crossings, designs)
    if rivals:
        choices = [Option("factors", ",".join(each)) for each in (names, *rivals[:3])]
        raise UserError(
            f"{columns.table.name}: more than one set of columns is crossed, so the table does not "
            "show which are the factors. Choose one, such as " + joined(" or ", choices) + "."
        )
    if len(crossings) > 1:
        columns.notes.append(
            "Other sets of columns are crossed as well; " + Option("factors") + " chooses another."
        )
    for name in _SETS_OF_PEOPLE.intersection(names):
        columns.notes.append(
            f"The same IDs occur in each {name}, and were read as the same "
            f"{participants.nunique()} people. If each {name} numbered its own, give "
            + Option("between", name)
            + "."
        )
    return names


def possible_groups(participants: pd.Series, candidates: pd.DataFrame) -> list[str]:
    return [
        name
        for name, cells in candidates.items()
        if 2 <= cells[cells != ""].nunique() <= min(_MOST_LEVELS, participants.nunique() / 2)
        and are_groups(cells, participants)
    ]


def infer_between(groups: list[str], has_within: bool) -> list[str]:
    assigned = [name for name in groups if name in _ASSIGNED]
    return assigned or (groups if len(groups) == 1 and not has_within else [])


def note_unused(columns: Columns, unused: pd.DataFrame, groups: list[str]) -> None:
    """A column that is passed over may still change what the results mean."""
    if ignored := [name for name in groups if name in unused]:
        columns.notes.append(
            f"Participants differ in {listing(ignored)}, which the analysis ignores, and so may "
            "hide effects that differ between groups. To compare groups, give "
            + Option("between", ignored[0])
            + "."
        )
    for name, cells in unused.items():
        levels = list(cells.unique())
        practice = [level for level in levels[:_MOST_LEVELS] if level_key(level) in _PRACTICE]
        if practice and (main := [level for level in levels if level not in practice]):
            columns.notes.append(
                f"Rows whose {name} is {quoted(practice[0])} are analysed like the others. To "
                "leave them out, give " + Option("where", f"{name}={main[0]}") + "."
            )
    if others := [name for name in unused if name not in groups and unused[name].nunique() > 1]:
        columns.notes.append(f"Columns that were not used: {listing(others, 12)}.")


def distinct_ids(columns: Columns, participants: pd.Series, groups: pd.DataFrame) -> pd.Series:
    """Where each group numbered its own participants, their group becomes part of their ID."""
    people = groups.assign(participant=participants).drop_duplicates()
    again = people["participant"].duplicated()
    if not again.any():
        return participants
    names = " and ".join(groups)
    if again.sum() < max(2, people.value_counts(list(groups)).min() / 2):
        row = again.idxmax()
        raise UserError(
            f"{columns.table.place(row)}: participant {participants[row]} has another {names} in "
            "an earlier row. Correct the cell, or give two people two IDs."
        )
    columns.notes.append(
        f"IDs recur in more than one {names}, so they were read as {len(people):,} different "
        "people. If the same people met each level, name it in " + Option("factors") + " instead."
    )
    return participants + [f" ({', '.join(levels)})" for levels in groups.to_numpy()]


def read_levels(columns: Columns, column: str, participants: pd.Series) -> pd.Series:
    """With a note of any spellings that became one level."""
    written = columns.text(column)
    cells = unify_levels(written, participants)
    for forms in written.groupby(cells).unique():
        if len(forms) > 1:
            columns.notes.append(f"Read as one level of {column}: {listing(map(quoted, forms))}.")
    return cells


def ordered_levels(
    columns: Columns, frame: pd.DataFrame, factor: str, given: Sequence[str]
) -> tuple[str, ...]:
    """Refuses a level that only one person has, as a misspelling would be."""
    participants, cells = frame["participant"], frame[factor]
    levels = crossing.shared_levels(participants, cells)
    for row, cell in cells[~cells.isin(levels)].items():
        remedy = f"Correct it to one of: {listing(levels, 10)}." if levels else "Is it a factor?"
        raise UserError(
            f"{columns.table.place(row)}: no other participant has the {factor} {quoted(cell)}. "
            + remedy
        )
    if len(levels) < 2:
        raise UserError(
            f"{columns.table.name}: {factor} has only the level {quoted(levels[0])}, so it is no "
            "factor. Name the others with " + Option("factors") + "."
        )
    known = list(map(str, VARIABLES[factor].level_titles)) if factor in VARIABLES else []
    first = [level for each in given for level in levels if level_key(level) == level_key(each)]
    met = frame[["participant", factor]].drop_duplicates()
    # An order that everybody's rows share is the author's, not that of a shuffled session.
    in_order = met.groupby("participant").cumcount().groupby(met[factor]).nunique().max() == 1
    return display_levels(cells.unique(), list(dict.fromkeys(first)) or known, in_order)
