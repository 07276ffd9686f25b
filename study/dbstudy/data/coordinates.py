"""A projection made elsewhere, such as by UMAP, lined up with the rows of the data."""

import re
import unicodedata
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import as_projection
from dbstudy.data.dataset import KEPT
from dbstudy.data.formats import read_table
from dbstudy.data.raw import RawData
from dbstudy.data.readers.npy import read_npy
from dbstudy.data.tables.identifiers import find_id_column, identifier_reason
from dbstudy.data.tables.table import Table, name_key
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Message, Option

_IS_AXIS = re.compile(r"[xy]|(umap|tsne|pca?|mds|dim|component)[012xy]").fullmatch
_IS_UNNAMED = re.compile(r"column \d+|Unnamed: \d+").fullmatch
_BY_ORDER_OR_ID = Message(
    "Keep only x and y, in the data's order",
    Advice(", or choose the data's ID column with ", Option("id")),
    ".",
)


def attach_coordinates(raw: RawData, path: Path, encoding: str | None, decimal: str | None) -> None:
    """Set the projection for every row of the source, so that sampling cannot misalign it."""
    if path.suffix.lower() == ".npy":
        positions = as_projection(str(path), read_npy(path), len(raw.ids))
        raw.notes.append(f"Projection: {path}, matched by row order.")
    else:
        positions = _from_table(raw, read_table(path, encoding=encoding, decimal=decimal))
    raw.projection = positions if raw.row_status is None else positions[raw.row_status == KEPT]


def _from_table(raw: RawData, table: Table) -> NDArray[np.float64]:
    named = None if _IS_UNNAMED(raw.id_name) else table.find(raw.id_name)
    key = named
    if key is None and len(table.columns) > 2:
        key = find_id_column(table, [name for name in table.columns if not _is_axis(name)])
    axes = _axes(table, key)
    positions = np.column_stack([table.numbers(axis) for axis in axes])
    raw.notes += [f"{table.name}: " + note for note in table.notes]
    source = f"Projection: {' and '.join(map(quoted, axes))} of {table.name}"

    if key is not None and not _is_in_row_order(raw, table, key, is_named=key == named):
        if key != named and raw.id_name in ("row", "index"):
            raise UserError(
                f"{table.name} names its rows in column {quoted(key)}, but {raw.name} has no such "
                "IDs. " + _BY_ORDER_OR_ID
            )
        raw.notes.append(f"{source}, matched by ID ({quoted(key)}).")
        return _by_id(raw, table, key, positions)
    if len(table) != len(raw.ids):
        raise UserError(
            f"{table.name} has {count(len(table), 'row')}, but {raw.name} has {len(raw.ids):,}. "
            f"Give coordinates for every row, or add a column {quoted(raw.id_name)} of IDs."
        )
    raw.notes.append(f"{source}, matched by row order.")
    return positions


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


def _is_in_row_order(raw: RawData, table: Table, key: str, is_named: bool) -> bool:
    """Whether the key adds nothing: it repeats the data's IDs, or it is a fresh row count."""
    ids = table.text(key).tolist()
    if ids == raw.ids.tolist():
        return True
    counts = ([str(first + row) for row in range(len(raw.ids))] for first in (0, 1))
    is_own_id = is_named and name_key(key) not in ("row", "index")
    # An unnamed count is an index that pandas or R added; under a name like "id" it is meant.
    is_meant = "id" in name_key(key) and raw.id_name not in ("row", "index")
    return not is_own_id and not is_meant and ids in counts


def _by_id(
    raw: RawData, table: Table, key: str, positions: NDArray[np.float64]
) -> NDArray[np.float64]:
    theirs, ours = table.text(key), raw.ids
    if len(set(ours)) < len(ours):
        raise UserError(
            f"{raw.name} has repeated IDs, so {table.name} cannot be matched to them. "
            + _BY_ORDER_OR_ID
        )
    # A trip through a spreadsheet turns 007 into 7. Forgive that unless it would merge two IDs.
    if len(set(map(_loose, ours))) == len(ours):
        theirs, ours = np.array(list(map(_loose, theirs))), np.array(list(map(_loose, ours)))
    rows: dict[str, int] = {}
    for row, name in enumerate(theirs.tolist()):
        if rows.setdefault(name, row) != row:
            raise UserError(f"{table.place(row)}: ID {quoted(name)} occurs again. Remove one row.")
    found = np.array([rows.get(name, -1) for name in ours.tolist()])
    if (found < 0).all():
        raise UserError(
            f"{table.name}: no ID in column {quoted(key)}, such as {quoted(table.text(key)[0])}, "
            f"is among those of {raw.name}, such as {quoted(raw.ids[0])}."
            + Advice(" Choose the matching column with ", Option("id"), ".")
        )
    if unknown := len(rows) - int((found >= 0).sum()):
        raw.notes.append(f"{table.name} has {count(unknown, 'ID')} that the data does not.")
    return np.where(found[:, None] >= 0, positions[found], np.nan)


def _loose(name: str) -> str:
    return re.sub(r"^0*([0-9]+)(\.0)?$", r"\1", unicodedata.normalize("NFC", name))
