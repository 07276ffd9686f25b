"""From a source as found to a data set: which rows are used, and what is odd about them."""

import unicodedata
from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.annotation import Annotation, categories
from dbstudy.data.dataset import DROPPED, KEPT, NOT_SAMPLED, Dataset
from dbstudy.data.limits import check_size
from dbstudy.data.matrices import (
    Matrix,
    blank_cells,
    column_of,
    column_ranges,
    distinct_rows,
    is_sparse,
)
from dbstudy.data.names import numbered_apart
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData, statuses
from dbstudy.data.scaling import chosen_scale, scaled
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words, joined


def prepare(raw: RawData, options: ReadOptions) -> Dataset:
    rows, columns = raw.values.shape
    check_size(raw.name, rows, columns, options.sample, getattr(raw.values, "nnz", None))
    notes = list(raw.notes)
    row_status = statuses(rows, KEPT) if raw.row_status is None else raw.row_status.copy()
    held = np.flatnonzero(row_status == KEPT)

    usable = np.flatnonzero(_usable_rows(raw, options, notes))
    if len(usable) < 2:
        raise UserError(
            joined(
                " ", [f"{raw.name} has {count(len(usable), 'usable row')}; 2 are needed.", *notes]
            )
        )
    chosen = usable[sample_rows(len(usable), options)]
    row_status[held] = DROPPED
    row_status[held[usable]] = NOT_SAMPLED
    row_status[held[chosen]] = KEPT
    if NOT_SAMPLED in row_status:
        notes.append(f"Took a random sample of {len(chosen):,} rows, with seed {options.seed}.")

    def take(array: Any) -> Any:
        if array is None or (len(chosen) == rows and not raw.is_borrowed):
            return array
        return array[chosen]

    values = take(raw.values)
    if not is_sparse(values):
        values = np.ascontiguousarray(values)
    if options.blanks == "mean":
        _fill_blanks(raw, values)
    annotations = {
        name: replace(each, values=take(each.values)) for name, each in raw.annotations.items()
    }
    labels, label_name = take(raw.labels), raw.label_name
    if labels is not None and label_name is None:
        label_name = numbered_apart([*annotations, "label"])[-1]
        annotations = {label_name: categories(labels), **annotations}
    notes += _repeat_notes(raw, values) + _naming_notes(raw, annotations.get(label_name or ""))
    return Dataset(
        name=raw.name,
        features=scaled(raw, values, options, notes),
        values=values,
        feature_names=raw.feature_names,
        id_name=raw.id_name,
        source_ids=raw.ids,
        row_status=row_status,
        labels=labels,
        images=take(raw.images),
        projection=take(raw.projection),
        annotations=annotations,
        label_name=label_name,
        text_name=raw.text_name,
        is_table=raw.is_table,
        notes=tuple(notes),
        source_lines=raw.lines,
    )


def sample_rows(total: int, options: ReadOptions) -> NDArray[np.intp]:
    """The sampled positions, in order."""
    if options.sample is None or options.sample >= total:
        return np.arange(total)
    # RandomState's stream is frozen, so saved work meets the same rows after an upgrade.
    return np.sort(np.random.RandomState(options.seed).permutation(total)[: options.sample])


def _places(raw: RawData, rows: NDArray[np.bool_] | np.bool_) -> str:
    if raw.lines is not None:
        place = f"{raw.line_unit} {listing(raw.lines[rows])}"
        named = (
            ""
            if raw.row_ids.is_numbered
            else f"; {raw.id_name} {listing(map(quoted, raw.ids[rows]))}"
        )
        return place + named
    return f"{raw.id_name} {listing(raw.held(raw.ids)[rows])}"


def _usable_rows(raw: RawData, options: ReadOptions, notes: list[Words]) -> NDArray[np.bool_]:
    total, width = raw.values.shape
    usable = np.ones(total, dtype=bool)

    def drop(rows: NDArray[np.bool_] | np.bool_, reason: str, remedy: Words = "") -> None:
        dropped = usable & rows
        if dropped.any():
            amount = count(int(dropped.sum()), "row")
            notes.append(f"Dropped {amount} {reason} ({_places(raw, dropped)})." + remedy)
            usable[dropped] = False

    blank_rows, blank_columns = blank_cells(raw.values)
    blanks = np.bincount(blank_rows, minlength=total)
    if blanks.any():
        columns = listing(quoted(raw.feature_names[at]) for at in np.unique(blank_columns))
        what = f"{count(len(blank_rows), 'blank or infinite cell')} in {columns}"
        if options.blanks == "refuse":
            raise UserError(
                f"{raw.name} has {what} ({_places(raw, blanks > 0)}). Correct the file"
                + Advice(", or use ", Option("blanks", "drop"), " or ", Option("blanks", "mean"))
                + "."
            )
        drop(blanks == width, "with no numbers at all")
        if options.blanks == "drop":
            drop(
                blanks > 0,
                f"with {what}",
                Advice(" ", Option("blanks", "mean"), " would keep them."),
            )
        elif blanks[usable].any():
            notes.append(
                f"Filled {what} with the column's mean ({_places(raw, usable & (blanks > 0))})."
            )
    if raw.projection is not None:
        drop(~np.isfinite(raw.projection).all(axis=1), "without a position in the projection")
    if options.metric == "cosine" and chosen_scale(raw, options) in ("none", "log"):
        drop((raw.values != 0).sum(axis=1) == blanks, "of zeros, for which cosine is undefined")
    return usable


def _fill_blanks(raw: RawData, values: Matrix) -> None:
    rows, columns = blank_cells(values)
    for column in np.unique(columns):
        cells = column_of(raw.values, column)
        known = cells[np.isfinite(cells)]
        if not len(known):
            raise UserError(
                f"{raw.name}: column {quoted(raw.feature_names[column])} has no numbers. "
                "Leave it out" + Advice(" with ", Option("ignore")) + "."
            )
        values[rows[columns == column], column] = known.mean(dtype=np.float64)


def _repeat_notes(raw: RawData, values: Matrix) -> list[Words]:
    rows, distinct = values.shape[0], distinct_rows(values)
    if distinct == 1:
        raise UserError(
            f"{raw.name}: all {rows:,} rows have the same features, so there are no "
            "clusters to find. Check the file"
            + Advice(", or choose other columns with ", Option("features"))
            + "."
        )
    notes: list[Words] = []
    if distinct < rows:
        amount = count(rows - distinct, "duplicate row")
        notes.append(f"Kept {amount}, with the same features as an earlier row.")
    if raw.images is None and len(constant := np.flatnonzero(np.equal(*column_ranges(values)))):
        names = listing(quoted(raw.feature_names[at]) for at in constant)
        notes.append(f"The same in every row that is used: {names}.")
    return notes


def _naming_notes(raw: RawData, labels: Annotation | None) -> list[Words]:
    notes: list[Words] = []
    if len(set(raw.ids)) < len(raw.ids):
        repeated = [quoted(name) for name, times in Counter(raw.ids).items() if times > 1]
        notes.append(
            f"IDs that occur more than once: {listing(repeated)}. Their rows stay separate points, "
            "and exported rows keep the file's order."
        )
    spellings = defaultdict(list)
    for label in sorted(set(labels.values)) if labels else []:
        spellings[unicodedata.normalize("NFKC", label).casefold().rstrip(".")].append(quoted(label))
    if alike := [" and ".join(group) for group in spellings.values() if len(group) > 1]:
        notes.append(f"Labels that are spelt almost alike, and kept apart: {listing(alike)}.")
    return notes
