"""Trials from a table that was kept or edited elsewhere, and the table that we write."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from dbstudy.analysis import canonical_names, completeness, crossing
from dbstudy.analysis.crossing import MOST_FACTORS
from dbstudy.analysis.trials import MEASURES, Provenance, Trials, in_usual_order
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import as_flag, spell

FORMAT_VERSION = 1

HEADINGS = {
    "participant": ("participant", "participant_id", "subject", "subject_id", "pid", "id"),
    "f1": ("f1", "f1_score"),
    "time_s": ("time_s", "time_sec", "time_seconds", "seconds", "time"),
}
LONGEST_S = 1e6
"""A larger time is no duration, but a timestamp."""
USUAL_MEDIAN_S = (0.1, 1000)
"""Below it lie a spreadsheet's durations, which count days; above it, milliseconds."""
ORDER_COLUMNS = ("block", "trial")
NEVER_FACTORS = {
    *ORDER_COLUMNS,
    *("slot", "position", "stimulus", "flags", "factors", "origin", "simulated", "dbstudy_format"),
}
TRUE_WORDS = {"true", "yes", "y", "1", "1.0", "simulated"}


def export(trials: Trials) -> pd.DataFrame:
    """`factors` tells them from controlled variables, which a Latin square may cross as well."""
    leading = ["participant", *trials.factors, *MEASURES]
    others = [name for name in trials.frame if name not in leading]
    labels = {"factors": ":".join(trials.factors), "dbstudy_format": FORMAT_VERSION}
    return trials.frame[leading + others].assign(**labels)


def trials_from_table(
    table: Table, factors: Sequence[str] = (), *, simulated: bool = False
) -> Trials:
    """Without `factors`, they are the columns whose combinations each participant has once."""
    cells = _cells(table)
    _check_version(table, cells)
    origin = _origin(table, cells, simulated)
    notes: list[str] = []
    headings = {name: _heading(table, name, notes) for name in HEADINGS}
    frame = _scores(table, headings)
    median = frame["time_s"].median()
    if not USUAL_MEDIAN_S[0] <= median <= USUAL_MEDIAN_S[1]:
        notes.append(
            f"Check {quoted(headings['time_s'])}: its median is read as {median:,g} seconds. "
            "If it holds milliseconds or days, convert it."
        )
    others = cells.drop(columns=[canonical_names.column_name(name) for name in headings.values()])
    candidates = others[[name for name in others if name not in {*NEVER_FACTORS, *HEADINGS}]]
    candidates = candidates.apply(canonical_names.unify_levels)

    stated = _stated_factors(table, cells, factors, list(candidates))
    names = stated or _inferred_factors(table, frame["participant"], candidates, notes)
    frame = frame.join(candidates[names])
    levels = {name: _levels(table, frame, name) for name in names}
    whole_rows = frame.join(others[others.columns.difference(frame.columns)])
    repeats = completeness.usual_repeats(whole_rows, names) if stated else 1
    completeness.check_doubles(frame, names, repeats, table.place)
    left_out = completeness.incomplete(frame, levels, repeats, table.place)

    frame = frame.join(_bookkeeping(others))[~frame["participant"].isin(left_out)]
    if frame.empty:
        who, reason = next(iter(left_out.items()))
        raise UserError(
            f"{table.name}: no participant has every combination of {', '.join(names)}. "
            f"{who} is {reason}. Add the missing trials, or name the factors with --factors."
        )
    if repeats > 1:
        notes.append(f"Each participant's {repeats} trials of a condition were averaged.")
    if unused := [name for name in candidates if name not in names]:
        notes.append(f"Columns that are not factors: {listing(unused, 12)}.")
    notes[:0] = [spell(note, as_flag) for note in table.notes]
    return Trials(frame.reset_index(drop=True), levels, origin, left_out, tuple(notes))


def _cells(table: Table) -> pd.DataFrame:
    if not len(table):
        raise UserError(f"{table.name} has no trials. Add one row per trial below the header.")
    columns: dict[str, np.ndarray] = {}
    for heading in table.columns:
        name = canonical_names.column_name(heading)
        if name in columns:
            raise UserError(f"{table.name} has two columns named {quoted(name)}. Rename one.")
        columns[name] = table.text(heading)
    return pd.DataFrame(columns, dtype=object)


def _heading(table: Table, name: str, notes: list[str]) -> str:
    headings = {
        canonical_names.column_name(heading).replace("_", ""): heading for heading in table.columns
    }
    for known in HEADINGS[name]:
        if heading := table.find(known) or headings.get(known.replace("_", "")):
            if known != name:
                notes.append(f"The column {quoted(heading)} was read as {name}.")
            return heading
    raise UserError(
        f"{table.name} has no column {name!r}; it has {listing(table.columns, 12)}. A trial table "
        "has one row per trial, with participant, one to three factors, f1 and time_s "
        "(in seconds). Rename or add the column." + (table.sheet_note and " " + table.sheet_note)
    )


def _scores(table: Table, headings: dict[str, str]) -> pd.DataFrame:
    ids = pd.Series(table.text(headings["participant"]), dtype=object)
    f1, seconds = (table.numbers(headings[measure]) for measure in MEASURES)
    remedy = "Fill it in, or delete the row to leave that participant out."
    faults = [
        ("participant", ids == "", "is missing. Fill it in."),
        ("f1", np.isnan(f1), f"is missing. {remedy}"),
        ("time_s", np.isnan(seconds), f"is missing. {remedy}"),
        (
            "f1",
            f1 > 1,
            "is above 1. F1 runs from 0 to 1; correct it, or divide percentages by 100.",
        ),
        ("f1", f1 < 0, "is below 0. F1 runs from 0 to 1; correct it."),
        (
            "time_s",
            (seconds < 0) | (seconds > LONGEST_S),
            "is not a duration in seconds. Correct it.",
        ),
    ]
    for name, wrong, problem in faults:
        if wrong.any():
            row, *more = np.flatnonzero(wrong).tolist()
            cell = table.text(headings[name])[row]
            raise UserError(
                f"{table.place(row)}: {name}{f' {quoted(cell)}' if cell else ''} {problem}"
                + (f" The same holds for {len(more)} more of its rows." if more else "")
            )
    return pd.DataFrame(
        {"participant": canonical_names.unify_ids(ids), "f1": f1, "time_s": seconds}
    )


def _check_version(table: Table, cells: pd.DataFrame) -> None:
    versions = pd.to_numeric(cells.get("dbstudy_format", pd.Series()), errors="coerce")
    if (versions > FORMAT_VERSION).any():
        raise UserError(f"{table.name} was written by a newer dbstudy. Upgrade to read it.")


def _origin(table: Table, cells: pd.DataFrame, declared_simulated: bool) -> Provenance:
    marks = cells.reindex(columns=["origin", "simulated"], fill_value="").map(str.casefold)
    simulated = (marks["origin"] == Provenance.SIMULATED) | marks["simulated"].isin(TRUE_WORDS)
    people = marks["origin"] == Provenance.PEOPLE
    if simulated.any() and not simulated.all():
        raise UserError(
            f"{table.place(simulated.argmax())} is marked as simulated, but "
            f"{table.place(simulated.argmin())} is not. Simulated and real trials are never "
            "analysed together: split the table."
        )
    if declared_simulated and people.any():
        raise UserError(
            f"{table.place(people.argmax())} is marked as a person's trial. Drop --simulated."
        )
    if declared_simulated or simulated.all():
        return Provenance.SIMULATED
    return Provenance.PEOPLE if people.all() else Provenance.UNKNOWN


def _stated_factors(
    table: Table, cells: pd.DataFrame, asked: Sequence[str], available: list[str]
) -> list[str]:
    written = sorted(set(cells.get("factors", ())) - {""})
    if not asked and len(written) > 1:
        raise UserError(
            f"{table.name} joins studies with different factors ({listing(written)}). "
            "Split the table, or name the shared factors with --factors."
        )
    stated = asked or (written[0].split(":") if written else ())
    names = in_usual_order(dict.fromkeys(map(canonical_names.column_name, stated)))
    if len(names) > MOST_FACTORS:
        raise UserError(f"Name at most {MOST_FACTORS} factors, not {listing(names)}.")
    for name in names:
        if name not in available:
            raise UserError(
                f"{table.name} has no column {quoted(name)} that can be a factor. "
                f"Use --factors with some of: {listing(available, 12)}."
            )
    return names


def _inferred_factors(
    table: Table, participants: pd.Series, columns: pd.DataFrame, notes: list[str]
) -> list[str]:
    crossings = crossing.best_crossings(participants, columns)
    if not crossings:
        raise UserError(
            f"{table.name} has no factor: a column, such as technique, whose levels every "
            "participant meets. Give one row per trial; between-subjects designs are not supported."
        )
    names, *rivals = crossing.likeliest(crossings)
    if rivals:
        choices = listing([",".join(each) for each in (names, *rivals)], 4).replace(", ", " or ")
        raise UserError(
            f"{table.name}: more than one set of columns is crossed, so the table does not show "
            f"which are the factors. Choose with --factors: {choices}."
        )
    if len(crossings) > 1:
        notes.append("Other sets of columns are crossed as well; --factors chooses another.")
    return names


def _levels(table: Table, frame: pd.DataFrame, factor: str) -> tuple[str, ...]:
    levels = completeness.check_levels(frame, factor, table.place)
    if len(levels) < 2:
        raise UserError(
            f"{table.name}: {factor} has only the level {quoted(levels[0])}, so it is no factor. "
            "Name the others with --factors."
        )
    return canonical_names.in_display_order(levels)


def _bookkeeping(cells: pd.DataFrame) -> pd.DataFrame:
    """Block and trial if they are numbers throughout, and flags."""
    numbers = cells.reindex(columns=ORDER_COLUMNS).apply(pd.to_numeric, errors="coerce")
    return numbers.dropna(axis="columns").join(cells.filter(["flags"]))
