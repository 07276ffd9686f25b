"""Which columns of a table are its measures, and their values."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from dbstudy.analysis.conventions import Conventions, Measure
from dbstudy.analysis.intake.columns import Columns
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Option, Words


def find_measures(
    columns: Columns,
    asked: Sequence[str],
    taken: Collection[str],
    participants: pd.Series,
    conventions: Conventions,
) -> dict[str, Measure]:
    """By column: those asked for, or else the known ones, or else the only one that could be."""
    known = {
        column: measure
        for measure in conventions.measures
        if (column := columns.find(measure.name, *measure.headings)) and column not in taken
    }
    if known and not asked:
        alone = all(measure.secondary for measure in known.values())
        if alone:
            return {column: replace(measure, secondary=False) for column, measure in known.items()}
        return {c: m for c, m in known.items() if not m.secondary or _fits(columns, c, m)}
    by_name = {measure.name: column for column, measure in known.items()}
    found = {}
    for name in asked or [_only_candidate(columns, taken, participants)]:
        column = by_name.get(name) or columns.require(name, "measure")
        if column in taken:
            raise UserError(
                f"{quoted(name)} cannot be a measure and a part of the design at once. Correct "
                + Option("measure")
                + ".",
                option="measure",
            )
        heading = columns.headings[column]
        if name in by_name or column in by_name:
            found[column] = replace(known[column], secondary=False)
        else:
            found[column] = conventions.guessed(heading, column, columns.table.numbers(heading))
    return found


def read_measure(columns: Columns, column: str, measure: Measure, drop_blanks: bool) -> np.ndarray:
    """In the measure's unit. Blanks are NaN."""
    table, heading = columns.table, columns.headings[column]
    values = table.numbers(heading) * measure.headings.get(column, 1)
    on_blanks = "Fill it in, or leave out such cells with " + Option("blanks", "drop") + "."
    faults: list[tuple[np.ndarray, Words]] = [
        (
            np.isnan(values) & (not drop_blanks and not measure.secondary),
            "is missing. " + on_blanks,
        ),
        (np.isinf(values), "is not a finite number. Correct it."),
        (values > measure.high, f"is above {measure.high:,.0f}. {measure.out_of_range}"),
        (values < measure.low, f"is below {measure.low:,.0f}. {measure.out_of_range}"),
    ]
    for wrong, problem in faults:
        if wrong.any():
            row, *more = np.flatnonzero(wrong).tolist()
            cell = table.text(heading)[row]
            raise UserError(
                f"{table.place(row)}: {measure.name}{f' {quoted(cell)}' if cell else ''} "
                + problem
                + (f" The same holds for {len(more):,} more of its rows." if more else "")
            )
    if not np.isnan(values).all():
        columns.notes += _unit_notes(heading, column, measure, float(np.nanmedian(values)))
    else:
        raise UserError(
            f"{table.name}: the column {quoted(heading)} is blank. Name the others with "
            + Option("measure")
            + "."
        )
    return values


def _fits(columns: Columns, column: str, measure: Measure) -> bool:
    """A column that nobody asked for must not stop the analysis."""
    numerals = columns.table.numerals(columns.headings[column])
    known = numerals.values[~np.isnan(numerals.values)]
    inside = np.isfinite(known) & (measure.low <= known) & (known <= measure.high)
    return bool(len(known) and inside.all() and not numerals.words.any())


def _unit_notes(heading: str, column: str, measure: Measure, median: float) -> list[str]:
    low, high = measure.usual_median
    if column in measure.unsure_headings or not low <= median <= high:
        others = [name for name, scale in measure.headings.items() if scale != 1]
        rename = f", or name the column {' or '.join(others)}" if others else ""
        return [
            f"Check {quoted(heading)}: it was read in {measure.unit_name}, with a median of "
            f"{median:,g} {measure.unit}. If it has another unit, convert it{rename}."
        ]
    if measure.name in (heading, column):
        return []
    converted = f", converted to {measure.unit_name}" * (measure.headings.get(column, 1) != 1)
    return [f"The column {quoted(heading)} was read as {measure.name}{converted}."]


def _only_candidate(columns: Columns, taken: Collection[str], participants: pd.Series) -> str:
    numeric = [
        name
        for name, heading in columns.headings.items()
        if name not in taken and columns.table.numerals(heading).mostly_numbers
    ]
    likely = [name for name in numeric if _varies_freely(columns.text(name), participants)]
    if len(likely or numeric) == 1:
        (name,) = likely or numeric
        columns.notes.append(
            f"The column {quoted(columns.headings[name])} was read as the measure."
        )
        return name
    if not numeric:
        raise columns.lacks("column of numbers to analyse", "Add one, with a row for each trial.")
    wide = (
        " The table has one row per participant. If its columns are conditions, name them like "
        "score_before and score_after, and give " + Option("measure", "score") + "."
    )
    raise UserError(
        f"{columns.table.name} does not show which columns are its measures. Use "
        + Option("measure")
        + f" with some of: {listing((columns.headings[name] for name in numeric), 12)}."
        + (wide if participants.is_unique else ""),
        option="measure",
    )


def _varies_freely(cells: pd.Series, participants: pd.Series) -> bool:
    """Unlike a factor, whose levels most participants meet equally often, or a trait."""
    counts = cells.groupby(participants).value_counts()
    if len(counts) == participants.nunique():
        return participants.is_unique
    return (counts == counts.mode()[0]).sum() < 0.8 * participants.nunique() * cells.nunique()
