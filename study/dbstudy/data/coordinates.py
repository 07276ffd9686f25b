"""A projection made elsewhere, such as by UMAP, lined up with the rows of the data."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import as_projection
from dbstudy.data.formats import read_table
from dbstudy.data.matching import match_rows, same_id_column
from dbstudy.data.names import name_key
from dbstudy.data.raw import RawData
from dbstudy.data.readers.npy import read_npy
from dbstudy.data.tables.identifiers import find_id_column, identifier_reason
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError

_IS_AXIS = re.compile(r"[xy]|(umap|tsne|pca?|mds|dim|component)[012xy]").fullmatch


def attach_coordinates(raw: RawData, path: Path, encoding: str | None, decimal: str | None) -> None:
    """Set the projection for every row of the source, so that sampling cannot misalign it."""
    if path.suffix.lower() == ".npy":
        positions = as_projection(str(path), read_npy(path), len(raw.ids))
        raw.notes.append(f"Projection: {path}, matched by row order.")
    else:
        positions = _from_table(raw, read_table(path, encoding=encoding, decimal=decimal))
    raw.projection = raw.held(positions)


def _from_table(raw: RawData, table: Table) -> NDArray[np.float64]:
    key = same_id_column(raw.row_ids, table)
    if key is None and len(table.columns) > 2:
        key = find_id_column(table, [name for name in table.columns if not _is_axis(name)])
    axes = _axes(table, key)
    positions = np.column_stack([table.numbers(axis) for axis in axes])
    raw.notes += [f"{table.name}: " + note for note in table.notes]
    match = match_rows(raw.row_ids, table, key, "keep only x and y")
    named = " and ".join(map(quoted, axes))
    raw.notes += [*match.notes, f"Projection: {named} of {table.name}, {match.how}."]
    return np.where(match.rows[:, None] >= 0, positions[match.rows], np.nan)


def _is_axis(column: str) -> bool:
    return bool(_IS_AXIS(name_key(column)))


def _axes(table: Table, key: str | None) -> list[str]:
    numeric = [
        column
        for column in table.columns
        if column != key and table.numerals(column).mostly_numbers
    ]
    named = [column for column in numeric if _is_axis(column)]
    measured = [column for column in numeric if not identifier_reason(table, column)]
    for columns in (numeric, named, measured):
        if len(columns) == 2:
            return columns[::-1] if name_key(columns[0]) == "y" else columns
    raise UserError(
        f"{table.name} has {count(len(numeric), 'column')} of numbers "
        f"({listing(map(quoted, numeric))}). A projection needs two: call them x and y."
    )
