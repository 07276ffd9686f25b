"""Warnings about a table that only its owner can settle. None of them changes what is read."""

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.tables.identifiers import RISING, could_be_identifier, identifier_reason
from dbstudy.data.tables.numerals import mask
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import listing, quoted
from dbstudy.messages import Advice, Option, Words

_MISSING_CODES = (-9999, -999, -99, -9, 99, 999, 9999, 99999)
_SUBTOTAL = r"^(sub-? ?total|total|(zwischen)?summe|gesamt|小計|合計):?$|\w total$"


def ids_as_features(table: Table, features: list[str]) -> list[Words]:
    suspects = [quoted(name) for name in features if could_be_identifier(table, name)]
    if not suspects:
        return []
    return [
        f"Check {listing(suspects)}: whole numbers that hardly repeat, used as a feature."
        + Advice(" If they are IDs, use ", Option("id"), " or ", Option("ignore"), ".")
    ]


def measurement_as_id(table: Table, column: str) -> list[Words]:
    """A table sorted by its first column looks as if that held IDs."""
    if not table.numerals(column).mostly_numbers or identifier_reason(table, column) != RISING:
        return []
    return [
        f"Check {quoted(column)}: {RISING}, so not a feature."
        + Advice(" If they are measurements, name the columns with ", Option("features"), ".")
    ]


def missing_codes(features: list[str], values: NDArray[np.float64]) -> list[Words]:
    """Codes such as -99 or 999, as kept in SPSS, that lie far from a column's other values."""
    found = []
    for name, column in zip(features, values.T, strict=True):
        is_code = np.isin(column, _MISSING_CODES)
        others = column[~is_code & np.isfinite(column)]
        if is_code.any() and len(others) >= 5:
            low, high = others.min(), others.max()
            far = [
                f"{code:g}"
                for code in np.unique(column[is_code])
                if max(low - code, code - high) > high - low
            ]
            if far:
                found.append(f"{quoted(name)} ({listing(far)})")
    if not found:
        return []
    return [
        f"Check {listing(found)}: far from the other values, and used as a number. "
        "If it stands for a missing value, empty those cells."
    ]


def subtotals(table: Table) -> list[Words]:
    for column in table.columns[:3]:
        if table.numerals(column).words.any():
            is_total = pc.match_substring_regex(table.cells[column], _SUBTOTAL, ignore_case=True)
            if len(rows := np.flatnonzero(mask(is_total))):
                return [
                    f"Check {table.unit} {listing(table.lines[rows])}: "
                    f"{quoted(table.text(column)[rows[0]])} is used as a row like any other. "
                    "If it sums other rows, delete it."
                ]
    return []
