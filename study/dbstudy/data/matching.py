"""Lining up the rows of a second table with those of the data, by ID or by order."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.names import name_key
from dbstudy.data.raw import RawData, row_numbers
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import count, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option

POSITION_IDS = ("row", "index")
_IS_UNNAMED = re.compile(r"column \d+|Unnamed: \d+").fullmatch
_CHOOSE_ID = Advice(", or choose the data's ID column with ", Option("id"))


def same_id_column(raw: RawData, table: Table) -> str | None:
    return None if _IS_UNNAMED(raw.id_name) else table.find(raw.id_name)


def column_of_ids(ids: NDArray[np.object_], table: Table) -> str | None:
    """The column that holds these IDs, under whatever name."""
    ours = set(ids)
    shared = {
        column: len(ours.intersection(table.text(column)))
        for column in table.columns
        if table.distinct(column) > len(table) / 2
    }
    best = max(shared, key=shared.__getitem__, default=None)
    return best if best and shared[best] > min(len(ours), len(table)) / 2 else None


def match_rows(
    raw: RawData, table: Table, key: str | None, by_order: str
) -> tuple[NDArray[np.intp], str]:
    """The table's row for each of the data's IDs, or -1, and how they were matched.

    `by_order` tells the user how to make the table one that is matched by order.
    """
    remedy = f"In {table.name}, {by_order}, with the rows in the data's order" + _CHOOSE_ID + "."
    is_named = key == same_id_column(raw, table)
    if key is None or _is_in_row_order(raw, table, key, is_named):
        if len(table) != len(raw.ids):
            raise UserError(
                f"{table.name} has {count(len(table), 'row')}, but {raw.name} has "
                f"{len(raw.ids):,}. Give a row for each, "
                f"or add a column {quoted(raw.id_name)} of IDs."
            )
        return np.arange(len(table)), "matched by row order"
    if not is_named and raw.is_numbered:
        raise UserError(
            f"{table.name} names its rows in column {quoted(key)}, but {raw.name} has no such "
            "IDs. " + remedy
        )
    if len(set(raw.ids)) < len(raw.ids):
        raise UserError(
            f"{raw.name} has repeated IDs, so {table.name} cannot be matched to them. " + remedy
        )
    rows = rows_by_id(raw.ids, table, key)
    if (rows < 0).all():
        raise UserError(
            f"{table.name}: no ID in column {quoted(key)}, such as {quoted(table.text(key)[0])}, "
            f"is among those of {raw.name}, such as {quoted(raw.ids[0])}. " + remedy
        )
    if unknown := len(table) - int((rows >= 0).sum()):
        raw.notes.append(f"{table.name} has {count(unknown, 'ID')} that the data does not.")
    return rows, f"matched by ID ({quoted(key)})"


def _is_in_row_order(raw: RawData, table: Table, key: str, is_named: bool) -> bool:
    """Whether the key adds nothing: it repeats the data's IDs, or it is a fresh row count."""
    ids = table.text(key)
    if np.array_equal(ids, raw.ids):
        return True
    is_own_id = is_named and name_key(key) not in POSITION_IDS
    # An unnamed count is an index that pandas or R added; under a name like "id" it is meant.
    is_meant = "id" in name_key(key) and raw.id_name not in POSITION_IDS
    counts = (row_numbers(len(raw.ids), first) for first in (0, 1))
    return not is_own_id and not is_meant and any(np.array_equal(ids, each) for each in counts)


def rows_by_id(ids: NDArray[np.object_], table: Table, key: str) -> NDArray[np.intp]:
    """The table's row for each of these distinct IDs, or -1."""
    ours, theirs = ids.tolist(), table.text(key).tolist()
    # A trip through a spreadsheet turns 007 into 7. Forgive that unless it would merge two IDs.
    if not set(theirs) <= set(ours) and len(set(loose := _loose(ours))) == len(ours):
        ours, theirs = loose, _loose(theirs)
    rows: dict[str, int] = {}
    for row, name in enumerate(theirs):
        if rows.setdefault(name, row) != row:
            raise UserError(f"{table.place(row)}: ID {quoted(name)} occurs again. Remove one row.")
    return np.array([rows.get(name, -1) for name in ours])


def _loose(names: Iterable[str]) -> list[str]:
    number = re.compile(r"^0*([0-9]+)(\.0)?$")
    return [number.sub(r"\1", unicodedata.normalize("NFC", name)) for name in names]
