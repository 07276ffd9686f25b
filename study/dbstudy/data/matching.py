"""Lining up the rows of a second table with those of the data, by ID or by order."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.annotation import Annotation
from dbstudy.data.names import name_key
from dbstudy.data.row_ids import FILE_IDS, POSITION_IDS, RowIds, as_text, row_numbers
from dbstudy.data.tables.identifiers import is_named_id
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import count, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option

_IS_UNNAMED = re.compile(r"column \d+|Unnamed: \d+").fullmatch
_CHOOSE_ID = Advice(", or choose the data's ID column with ", Option("id"))


@dataclass(frozen=True, eq=False)
class Match:
    rows: NDArray[np.intp]
    """The table's row for each of the data's, or -1."""
    key: str | None
    """The table's column of IDs, if it has the data's."""
    how: str
    notes: tuple[str, ...] = ()


def same_id_column(ours: RowIds, table: Table) -> str | None:
    return None if _IS_UNNAMED(ours.heading) else table.find(ours.heading)


def match_any_ids(ours: RowIds, annotations: Mapping[str, Annotation], table: Table) -> Match:
    """By whatever both sides name their rows with, and by order only if there is nothing."""
    key = same_id_column(ours, table)
    if key is None:
        shared = (
            (names, column)
            for names in _ways_to_name(ours, annotations, table)
            if (column := _column_of_ids(names, table))
        )
        ours, key = next(shared, None) or (ours, _rival_ids(ours, table))
    elif ours.heading == FILE_IDS:
        theirs = set(table.text(key))
        ways = _ways_to_name(ours, {}, table)
        ours = max(ways, key=lambda names: len(theirs.intersection(names.ids)))
    return match_rows(ours, table, key, "leave out the IDs")


def _ways_to_name(
    ours: RowIds, annotations: Mapping[str, Annotation], table: Table
) -> Iterator[RowIds]:
    if not ours.is_numbered:
        yield ours
    if ours.heading == FILE_IDS:  # Lists of images often leave out the folder or the suffix.
        for pattern in (r".*/", r"\.\w+$", r".*/|\.\w+$"):
            yield replace(ours, ids=as_text(re.sub(pattern, "", name) for name in ours.ids))
    for name, annotation in annotations.items():
        is_whole = annotation.kind == "text" and len(annotation.values) == len(ours.ids)
        if is_whole and table.find(name) and len(set(annotation.values)) == len(ours.ids):
            yield replace(ours, heading=name, ids=annotation.values)


def _column_of_ids(ours: RowIds, table: Table) -> str | None:
    """The column that holds these IDs, under whatever name."""
    known = set(ours.ids)
    # Numbers turn up in any column of counts or classes, so there the name must agree too.
    are_numbers = all(name.isdecimal() for name in ours.ids[:100])
    shared = {
        column: len(known.intersection(table.text(column)))
        for column in table.columns
        if table.distinct(column) > len(table) / 2
        and (not are_numbers or is_named_id(column) or column == table.columns[0])
    }
    best = max(shared, key=shared.__getitem__, default=None)
    return best if best and shared[best] > min(len(known), len(table)) / 2 else None


def _rival_ids(ours: RowIds, table: Table) -> str | None:
    """IDs that share nothing with the data's are a sign of the wrong file, so they must match."""
    if ours.is_numbered:
        return None
    named = filter(is_named_id, table.columns)
    unique = (column for column in named if table.distinct(column) == len(table))
    if ours.heading == FILE_IDS and len(table.columns) > 1:
        return next(unique, table.columns[0])  # A folder has no order to go by.
    return next(unique, None) if is_named_id(ours.heading) else None


def match_rows(ours: RowIds, table: Table, key: str | None, by_order: str) -> Match:
    """`by_order` tells the user how to make the table one that is matched by order."""
    remedy = f"In {table.name}, {by_order}, with the rows in the data's order" + _CHOOSE_ID + "."
    is_named = key == same_id_column(ours, table)
    if key is None or _is_in_row_order(ours, table, key, is_named):
        if len(table) != len(ours.ids):
            raise UserError(
                f"{table.name} has {count(len(table), 'row')}, but {ours.source} has "
                f"{len(ours.ids):,}. Give a row for each, "
                f"or add a column {quoted(ours.heading)} of IDs."
            )
        if key and not ours.is_numbered and np.array_equal(table.text(key), ours.ids):
            return Match(np.arange(len(table)), key, _by_id(key))
        return Match(np.arange(len(table)), key, "matched by row order")
    if not is_named and ours.is_numbered:
        raise UserError(
            f"{table.name} names its rows in column {quoted(key)}, but {ours.source} has no such "
            "IDs. " + remedy
        )
    if len(set(ours.ids)) < len(ours.ids):
        raise UserError(
            f"{ours.source} has repeated IDs, so {table.name} cannot be matched to them. " + remedy
        )
    rows = _rows_by_id(ours.ids, table, key)
    if (rows < 0).all():
        raise UserError(
            f"{table.name}: no ID in column {quoted(key)}, such as {quoted(table.text(key)[0])}, "
            f"is among those of {ours.source}, such as {quoted(ours.ids[0])}. " + remedy
        )
    unknown = len(table) - int((rows >= 0).sum())
    notes = (f"{table.name} has {count(unknown, 'ID')} that the data does not.",) if unknown else ()
    return Match(rows, key, _by_id(key), notes)


def _by_id(key: str) -> str:
    return f"matched by ID ({quoted(key)})"


def _is_in_row_order(ours: RowIds, table: Table, key: str, is_named: bool) -> bool:
    """Whether the key adds nothing: it repeats the data's IDs, or it is a fresh row count."""
    ids = table.text(key)
    if np.array_equal(ids, ours.ids):
        return True
    is_own_id = is_named and name_key(key) not in POSITION_IDS
    # An unnamed count is an index that pandas or R added; under a name like "id" it is meant.
    is_meant = "id" in name_key(key) and ours.heading not in POSITION_IDS
    if is_own_id or is_meant:
        return False
    return any(np.array_equal(ids, row_numbers(len(ours.ids), first)) for first in (0, 1))


def _rows_by_id(ids: NDArray[np.object_], table: Table, key: str) -> NDArray[np.intp]:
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
