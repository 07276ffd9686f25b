"""Telling IDs and row numbers from measurements."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.names import name_key
from dbstudy.data.tables.table import Table

ROW_NUMBERS = "row numbers"
RISING = "whole numbers that only go up, like IDs"
_NAMED = "named like an ID"
_ID_WORDS = {"id", "ids", "uuid", "guid", "identifier"}
_NUMBERING_WORDS = {"no", "nr", "number", "code", "key", "zip"}
_IS_ID_NAME = re.compile(
    r"#|idx|index|level0|unnamed:[\d.]+|\.{3}1|row(num|number|names?)?|num|serial|record|obs|observation"
    r"|subject|participant|patient|sample|case|customer|user|zipcode|postcode"
).fullmatch


def is_named_id(column: str) -> bool:
    words = _words(column)
    return bool(words) and (words[0] in _ID_WORDS or words[-1] in _ID_WORDS)


def counts_rows(values: NDArray[np.number]) -> bool:
    """Whether the values are consecutive whole numbers, in any order."""
    if len(values) < 3 or float(values.max()) - float(values.min()) != len(values) - 1:
        return False
    return is_whole(values) and len(np.unique(values)) == len(values)


def is_whole(values: NDArray[np.number]) -> bool:
    # The first few mostly settle it.
    return all((part == np.round(part)).all() for part in (values[:100], values))


def is_unique(table: Table, column: str) -> bool:
    return table.distinct(column) == len(table)


def identifier_reason(table: Table, column: str) -> str | None:
    """Why a column of numbers is taken for an ID and not a measurement, if it is."""
    values = _known(table, column, grouped=True)
    if not is_whole(values):
        return _NAMED if is_named_id(column) else None
    words = _words(column)
    if (
        is_named_id(column)
        or _IS_ID_NAME(name_key(column))
        or (words and words[-1] in _NUMBERING_WORDS)
        or (column.lower().endswith("id") and is_unique(table, column))
    ):
        return _NAMED
    if table.unnamed_first and column == table.columns[0]:
        return "an index with no name"
    if counts_rows(values):
        return ROW_NUMBERS
    if not is_whole(_known(table, column)):
        return None  # the signs below are too weak to outweigh what may be decimals
    if _has_leading_zeros(table.cells[column]):
        return "codes with leading zeros"
    if column == table.columns[0] and len(values) >= 8 and (np.diff(values) > 0).all():
        return RISING
    return None


def could_be_identifier(table: Table, column: str) -> bool:
    """Whole numbers that hardly repeat. Prices can look the same, so this only earns a warning."""
    values = _known(table, column)
    if not len(values) or not is_whole(values):
        return False
    stands_out = column == table.columns[0] or len(values) >= 30 or (np.diff(values) > 0).all()
    return bool(stands_out) and len(np.unique(values)) >= 0.95 * len(values)


def find_id_column(table: Table, candidates: list[str], as_released: bool = False) -> str | None:
    """The best column to name the rows by."""
    numeric = {column for column in candidates if table.numerals(column).mostly_numbers}
    reasons = {column: identifier_reason(table, column) for column in numeric}
    if not as_released:
        reasons |= {name: _NAMED for name in numeric if _numbers_objects(table, name)}
    possible = [column for column in candidates if column not in numeric or reasons[column]]
    unique = [column for column in possible if is_unique(table, column)]
    ranking = (
        [column for column in unique if is_named_id(column)],
        [column for column in possible if name_key(column) == "id"],
        [column for column in unique if column not in numeric and _names_rows(table, column)],
        [column for column in unique if column in numeric],
    )
    return next((columns[0] for columns in ranking if columns), None)


def _numbers_objects(table: Table, column: str) -> bool:
    return name_key(column) == "label" and is_whole(_known(table, column))


def _names_rows(table: Table, column: str) -> bool:
    is_name = bool(_IS_ID_NAME(name_key(column))) or "name" in name_key(column)
    return is_name or column == table.columns[0]


def _words(column: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column).lower())


def _known(table: Table, column: str, grouped: bool = False) -> NDArray[np.float64]:
    """With `grouped`, a cell such as 1,234 or 1.234 is taken for a whole number."""
    numerals = table.numerals(column)
    values = numerals.values
    for rows in numerals.ambiguous.values() if grouped else ():
        values = np.where(rows, np.round(values * 1000), values)
    return values[np.isfinite(values)]


def _has_leading_zeros(cells: pa.Array) -> bool:
    if not pa.types.is_large_string(cells.type):
        return False
    return bool(pc.any(pc.match_substring_regex(cells.unique(), "^0[0-9]+$")).as_py())
