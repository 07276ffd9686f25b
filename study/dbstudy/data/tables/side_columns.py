"""Giving a matrix the IDs, labels, layout and annotations of a table beside it."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import NUMBERED_ROWS
from dbstudy.data.names import numbered_apart
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.annotations import annotations_of, text_column
from dbstudy.data.tables.roles import NUMBERED_FROM_ONE, Roles
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_frame
from dbstudy.data.wording import listing, quoted


def annotate_from_frame(raw: RawData, frame: Any, options: ReadOptions) -> None:
    """`options.features` chose the matrix's columns, and `options.ignore` may name either's."""
    if not len(frame.columns):
        options.refuse(f"{raw.name} has no annotations", "id", "label", "xy")
        return
    table = table_from_frame(raw.name, frame)
    choices = replace(options, features=(), ignore=tuple(filter(table.find, options.ignore)))
    annotate(raw, table, np.arange(len(table)), choices, sets_ids=True)
    raw.notes.append(f"Annotations: {listing(map(quoted, raw.annotations), 20)}.")


def annotate(
    raw: RawData, table: Table, rows: NDArray[np.intp], options: ReadOptions, sets_ids: bool
) -> None:
    """Give the data the table's columns. `rows` has the table's row for each ID, or -1.

    IDs, labels and a layout that the data has already give way only to those that `options` name.
    """
    roles = Roles(
        table,
        options,
        needs_id=sets_ids and raw.row_ids.is_numbered,
        needs_label=raw.labels is None,
        needs_layout=raw.projection is None,
    )
    if roles.id and sets_ids:
        raw.id_name, raw.ids = roles.id, table.text(roles.id)[rows]
        raw.notes = [note for note in raw.notes if note not in (NUMBERED_ROWS, NUMBERED_FROM_ONE)]
    raw.notes += roles.explained(with_id=sets_ids and bool(roles.id))
    rows = raw.held(rows)
    found = annotations_of(table, roles.shown(table.columns), roles.label)
    names = numbered_apart([*raw.annotations, *found])[len(raw.annotations) :]
    for name, (column, annotation) in zip(names, found.items(), strict=True):
        raw.annotations[name] = annotation.take(rows)
        if column == roles.label:
            raw.label_name, raw.labels = name, raw.annotations[name].values.astype(str)
    raw.text_name = text_column(raw.annotations)
    if roles.projection:
        positions = np.column_stack([table.parse(axis) for axis in roles.projection])
        raw.projection = np.where(rows[:, None] >= 0, positions[rows], np.nan)
