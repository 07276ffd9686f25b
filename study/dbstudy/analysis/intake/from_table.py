"""Trials from a table that was kept or edited elsewhere."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from dbstudy.analysis.conventions import Conventions
from dbstudy.analysis.exclusion import complete_only, require_everybody_needed
from dbstudy.analysis.intake import export, factor_columns, repeats
from dbstudy.analysis.intake.canonical_names import column_name, unify_ids, unify_levels
from dbstudy.analysis.intake.columns import Columns
from dbstudy.analysis.intake.measure_columns import find_measures, read_measure
from dbstudy.analysis.intake.request import TableRequest
from dbstudy.analysis.intake.wide import lengthened
from dbstudy.analysis.trials import Trials, in_usual_order
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Option

MOST_FACTORS = 6
ID_HEADINGS = (
    *("participant", "participant_id", "subject", "subject_id", "subj", "pid", "pno", "user"),
    *("user_id", "id"),
)
_NUMBERED = ("slot", "block", "trial")
_BOOKKEEPING = (*_NUMBERED, "position", "flags", *export.MARKS)
"""These are factors or measures only at the user's word."""
_OWN_COLUMNS = ("participant", "flags", *export.MARKS)


def trials_from_table(table: Table, request: TableRequest, conventions: Conventions) -> Trials:
    columns = Columns(table).where(request.where)
    export.refuse_newer(columns)
    known = [name for each in conventions.measures for name in (each.name, *each.headings)]
    columns = lengthened(columns, request.measures or known, request.factors)
    origin = export.marked_origin(columns, request.simulated)

    between = [columns.require(name, "between") for name in request.between]
    stated = request.factors or export.marked_factors(columns)
    names = list(dict.fromkeys([*between, *(columns.require(name, "factors") for name in stated)]))
    id_column = _id_column(columns, request, names)
    stimulus = columns.find("stimulus")
    if request.stimulus:
        stimulus = columns.require(request.stimulus, "stimulus")
    columns = _without_blanks(columns, [id_column, *names], request)
    ids = _ids(columns, id_column, between)

    spare = set(_BOOKKEEPING).difference(map(column_name, request.measures))
    taken = {id_column, stimulus or "", *names, *spare}
    measures = find_measures(columns, request.measures, taken, ids, conventions)
    free = [n for n in columns.headings if n not in {id_column, *names, *measures, *_BOOKKEEPING}]
    others = pd.DataFrame({name: unify_levels(columns.text(name), ids) for name in free}, ids.index)
    groups = factor_columns.possible_groups(ids, others)
    if not stated:
        reserve = [name for name in free if name == stimulus]
        names += factor_columns.infer_within(columns, ids, others, reserve, conventions.designs)
        names += [] if between else factor_columns.infer_between(groups, bool(names))
        columns = _without_blanks(columns, names, request)
    _check_count(columns, names)
    stimulus = None if stimulus in names else stimulus
    unused = [name for name in free if name not in {*names, stimulus}]

    frame, factors, between = _design(columns, request, id_column, names, between)
    if stated or len(between) == len(factors):
        repeats.check_repeats(columns, frame, list(factors))
    else:
        repeats.refuse_repeats(columns, frame, list(factors))
    for column, measure in measures.items():
        frame[measure.name] = read_measure(columns, column, measure, request.drop_blanks)
    frame = frame.join(_bookkeeping(columns, stimulus, frame.columns))
    if not columns.find("dbstudy_format"):
        factor_columns.note_unused(columns, others[unused], groups)
    trials = Trials(
        frame=frame,
        factors=factors,
        between=tuple(name for name in factors if name in between),
        measures={m.name: m.suited_to(frame[m.name].to_numpy()) for m in measures.values()},
        stimulus=stimulus and (stimulus if "stimulus" in factors else "stimulus"),
        origin=origin,
        notes=tuple(dict.fromkeys([*columns.table.notes, *columns.notes])),
    )
    return _complete(trials, table.name)


def _id_column(columns: Columns, request: TableRequest, factors: list[str]) -> str:
    """Or "", where each row is a participant."""
    if request.participant:
        found = columns.require(request.participant, "participant")
        if found in factors:
            raise UserError(
                f"{quoted(request.participant)} cannot name the participants and be a factor too. "
                "Correct " + Option("participant") + ".",
                option="participant",
            )
        return found
    if usual := columns.find(*(name for name in ID_HEADINGS if name not in factors)):
        if usual != "participant":
            columns.notes.append(
                f"The column {quoted(columns.headings[usual])} was read as participant."
            )
        return usual
    remedy = "Name the column that tells people apart with " + Option("participant") + "."
    if not request.between or request.factors:
        raise columns.lacks("column 'participant'", remedy, "participant")
    columns.notes.append("Each row was read as a different participant. Is that wrong? " + remedy)
    return ""


def _ids(columns: Columns, id_column: str, between: list[str]) -> pd.Series:
    if not id_column:
        return pd.Series([f"{columns.table.unit} {line}" for line in columns.table.lines])
    ids = unify_ids(columns.text(id_column))
    groups = pd.DataFrame({name: unify_levels(columns.text(name), ids) for name in between})
    return factor_columns.distinct_ids(columns, ids, groups) if between else ids


def _without_blanks(columns: Columns, names: Iterable[str], request: TableRequest) -> Columns:
    """Without the rows that do not say whose they are, or of which condition."""
    for name in filter(None, names):
        blank = (columns.text(name) == "").to_numpy()
        if blank.any() and request.drop_blanks:
            columns = columns.rows(~blank, f"Dropped {count(blank.sum(), 'row')} with no {name}.")
        elif blank.any():
            raise UserError(
                f"{columns.table.place(blank.argmax())}: the {name} cell is empty. Fill it in, or "
                "leave out such rows with " + Option("blanks", "drop") + "."
            )
    return columns


def _check_count(columns: Columns, factors: list[str]) -> None:
    if len(factors) > MOST_FACTORS:
        raise UserError(f"Name at most {MOST_FACTORS} factors, not {listing(factors, 12)}.")
    if not factors:
        remedy = "Name those within subjects with " + Option("factors") + ", or groups with "
        raise columns.lacks("column that is clearly a factor", remedy + Option("between") + ".")


def _design(
    columns: Columns, request: TableRequest, id_column: str, names: list[str], between: list[str]
) -> tuple[pd.DataFrame, dict[str, tuple[str, ...]], list[str]]:
    """Each row's participant and levels, each factor's levels, and the between-subject factors."""
    ids = _ids(columns, id_column, between)
    cells = {name: factor_columns.read_levels(columns, name, ids) for name in names}
    between = [name for name in names if factor_columns.are_groups(cells[name], ids)]
    # A factor may have the name of a column that our own tables need.
    own = {
        name: name + "_factor" * (name in _OWN_COLUMNS) for name in in_usual_order(names, between)
    }
    frame = pd.DataFrame({own[name]: cells[name] for name in own})
    frame.insert(0, "participant", _ids(columns, id_column, between))
    given = {column_name(name): levels for name, levels in request.level_orders.items()}
    factors = {
        own[name]: factor_columns.ordered_levels(columns, frame, own[name], given.get(name, ()))
        for name in own
    }
    return frame, factors, [own[name] for name in between]


def _bookkeeping(columns: Columns, stimulus: str | None, used: pd.Index) -> pd.DataFrame:
    """What was shown, the flags, and the slot, block and trial if they are numbers throughout."""
    numbers = {
        n: pd.to_numeric(columns.text(n), errors="coerce") for n in _NUMBERED if n not in used
    }
    found = pd.DataFrame(numbers, range(len(columns.table))).dropna(axis="columns")
    if stimulus:
        shown = columns.text(stimulus)
        if unknown := (shown == "").sum():
            columns.notes.append(f"Took {count(unknown, 'row')} with no {stimulus} to share none.")
        rows = "unknown " + pd.Series(columns.table.lines).astype(str)
        found[stimulus if "stimulus" in used else "stimulus"] = np.where(shown == "", rows, shown)
    if "flags" in columns.headings and "flags_factor" not in used:
        found["flags"] = columns.text("flags")
    return found


def _complete(trials: Trials, name: str) -> Trials:
    trials = complete_only(trials)
    blank = trials.frame[[measure.name for measure in trials.main_measures]].isna()
    notes = [
        f"Dropped {count(cells.sum(), 'blank cell')} of {trials.measures[column].title}."
        for column, cells in blank.items()
        if cells.any()
    ]
    filled = replace(trials, frame=trials.frame[~blank.all(axis=1)], notes=(*trials.notes, *notes))
    trials = complete_only(filled, "after blanks were dropped", trials.participants)
    remedy = "Add the missing trials, or name other factors with " + Option("factors") + "."
    require_everybody_needed(trials, f"{name}: ", remedy)
    return replace(trials, frame=trials.frame.reset_index(drop=True))
