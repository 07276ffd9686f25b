"""IDs, labels, texts and a layout that are kept apart from the features."""

import csv
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import NUMBERED_ROWS
from dbstudy.data.formats import read_table, reader_of
from dbstudy.data.matching import column_of_ids, match_rows, same_id_column
from dbstudy.data.names import numbered_apart
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.readers.npy import read_npy
from dbstudy.data.tables.annotations import annotations_of, text_column
from dbstudy.data.tables.identifiers import is_named_id
from dbstudy.data.tables.labels import is_label_name
from dbstudy.data.tables.numerals import is_number
from dbstudy.data.tables.roles import NUMBERED_FROM_ONE, Roles
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import arrow_cells, table_from_columns, table_from_frame
from dbstudy.data.text import read_text_with_notes
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.files import expand_home


def read_row_table(source: Any, options: ReadOptions) -> Table:
    """A table about the data's rows, from a path, a DataFrame, or one value for each row."""
    if hasattr(source, "to_frame"):
        source = source.to_frame(source.name or "label")
    if hasattr(source, "columns"):
        return table_from_frame("The metadata", source, with_index=True)
    if not isinstance(source, str | os.PathLike):
        return _from_array("The metadata", "label", np.asarray(source))
    path = expand_home(Path(source))
    reader = reader_of(path, ReadOptions(), is_table=True)
    if reader == "npy":
        return _from_array(str(path), path.stem, read_npy(path))
    if reader == "delimited" and (table := _single_column(path, options.encoding)):
        return table
    return read_table(path, encoding=options.encoding)


def _from_array(name: str, heading: str, array: NDArray[Any]) -> Table:
    if array.ndim not in (1, 2):
        raise UserError(f"{name} has shape {array.shape}. Give one value for each row of the data.")
    columns = array.reshape(len(array), -1).T
    names = [heading] if len(columns) == 1 else [f"{heading} {at}" for at in range(len(columns))]
    return table_from_columns(name, list(zip(names, map(arrow_cells, columns), strict=True)))


def _single_column(path: Path, encoding: str | None) -> Table | None:
    """One value on each line. Outside a .csv file, commas and quotation marks are part of it."""
    text, notes = read_text_with_notes(path, encoding)
    lines = text.rstrip().split("\n")
    if "\t" in text or len(lines) < 2:
        return None
    if ".csv" in path.name.lower():
        records = list(csv.reader(lines))
        if ";" in lines[len(lines) // 2] or sum(len(each) > 1 for each in records) > 1:
            return None
        lines = [",".join(record) for record in records]
    elif ".tsv" not in path.name.lower() and any(
        mark in lines[0] and len({line.count(mark) for line in lines}) == 1 for mark in ",;"
    ):
        return None
    table = table_from_columns(str(path), [(lines[0] or "label", arrow_cells(lines[1:]))])
    table.lines, table.unit, table.layout_notes = table.lines + 1, "line", notes
    table.first_line = lines[0].strip()
    return table


def with_first_line(table: Table, rows: int) -> Table:
    """As in TensorBoard, a single column may have no header. Only the number of rows shows it."""
    if table.first_line is None or len(table) != rows - 1:
        return table
    cells = table.text(table.columns[0]).tolist()
    stands_out = len(set(cells)) <= len(cells) / 10 or all(map(is_number, cells))
    is_heading = stands_out and not is_number(table.first_line) and table.first_line not in cells
    if is_heading or is_label_name(table.first_line) or is_named_id(table.first_line):
        return table
    whole = table_from_columns(table.name, [("label", arrow_cells([table.first_line, *cells]))])
    whole.unit, whole.layout_notes = "line", [*table.layout_notes, "Its first line is a row."]
    return whole


def for_the_source(options: ReadOptions, metadata: Table) -> ReadOptions:
    """Without the options that name columns of the metadata."""

    def is_there(name: str | None) -> bool:
        return bool(name and metadata.find(name))

    return replace(
        options,
        id_column=None if is_there(options.id_column) else options.id_column,
        label_column=None if is_there(options.label_column) else options.label_column,
        ignore=tuple(name for name in options.ignore if not is_there(name)),
        projection_columns=None
        if any(map(is_there, options.projection_columns or ()))
        else options.projection_columns,
    )


def attach_metadata(raw: RawData, table: Table, options: ReadOptions) -> None:
    table = with_first_line(table, len(raw.ids))
    key = same_id_column(raw, table)
    if key is None and not raw.is_numbered:
        key = column_of_ids(raw.ids, table) or _rival_ids(raw, table)
    rows, how = match_rows(raw, table, key, "leave out the IDs")
    raw.notes += [f"{table.name}: " + note for note in table.notes]
    raw.notes.append(f"Metadata: {listing(map(quoted, table.columns), 12)} of {table.name}, {how}.")
    if missing := [quoted(name) for name in raw.ids[rows < 0]]:
        raw.notes.append(f"No metadata for {count(len(missing), 'row')}: {listing(missing)}.")
    own = for_the_source(options, table)
    choices = ReadOptions(
        id_column=key or (None if own.id_column else options.id_column),
        label_column=None if own.label_column else options.label_column,
        ignore=tuple(name for name in options.ignore if name not in own.ignore),
        projection_columns=None if own.projection_columns else options.projection_columns,
    )
    annotate(raw, table, rows, choices, sets_ids=key is None)


def _rival_ids(raw: RawData, table: Table) -> str | None:
    """IDs that share nothing with the data's are a sign of the wrong file, so they must match."""
    return next(filter(is_named_id, table.columns), None) if is_named_id(raw.id_name) else None


def annotate(
    raw: RawData, table: Table, rows: NDArray[np.intp], options: ReadOptions, sets_ids: bool
) -> None:
    """Give the data the table's columns. `rows` has the table's row for each ID, or -1.

    IDs, labels and a layout that the data has already give way only to those that `options` name.
    """
    roles = Roles(
        table,
        options,
        needs_id=sets_ids and raw.is_numbered,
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
