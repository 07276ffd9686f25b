"""A table about the rows of a data set, from a file or from memory."""

import csv
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.formats import read_table, reader_of
from dbstudy.data.options import ReadOptions
from dbstudy.data.readers.hdf5 import read_annotations
from dbstudy.data.readers.npy import read_npy
from dbstudy.data.tables.identifiers import is_named_id
from dbstudy.data.tables.labels import is_label_name
from dbstudy.data.tables.numerals import is_number
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import arrow_cells, table_from_columns, table_from_frame
from dbstudy.data.text import read_text_with_notes
from dbstudy.errors import UserError
from dbstudy.files import expand_home


def read_row_table(source: Any, encoding: str | None = None) -> Table:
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
    if reader == "hdf5":
        return table_from_frame(str(path), read_annotations(path), with_index=True)
    if reader == "delimited" and (table := _single_column(path, encoding)):
        return table
    return read_table(path, encoding=encoding)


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
    elif any(_separates(mark, lines) for mark in ",;"):
        return None
    table = table_from_columns(str(path), [(lines[0] or "label", arrow_cells(lines[1:]))])
    table.lines, table.unit, table.layout_notes = table.lines + 1, "line", notes
    table.first_line = lines[0].strip()
    return table


def _separates(mark: str, lines: list[str]) -> bool:
    """In a sentence or a name, a space follows the mark."""
    if mark not in lines[0] or f"{mark} " in lines[0]:
        return False
    unquoted = re.sub(r'"[^"]*"', "", "\n".join(lines)).split("\n")
    return len({line.count(mark) for line in unquoted}) == 1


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
