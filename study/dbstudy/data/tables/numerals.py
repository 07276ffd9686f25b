"""Numbers as people and spreadsheets write them.

Most cells say what they mean: 0,85 and 1.234,5 can each be read in one way only. The exception is
a single mark before three digits (1,234 or 1.234). Such a cell is *ambiguous*, and it is read only
if the rest of the table settles what its mark means.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

MARKS = {"point": ".", "comma": ","}
PERCENTAGES = "percentages (50% is 0.5)"
AMBIGUOUS = r"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
_PLAIN = r"^[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?$"
# A letter and then a digit, as no number and no sign for a missing one starts; or a long text.
_PROSE = r"^[A-Za-z][^0-9]*[0-9]|^[A-Za-z].{9}|^\[|(?s:.{400})"
_IS_PLAIN = re.compile(_PLAIN).fullmatch
_IS_MISSING = re.compile(
    r"|n\.?/?a\.?|n\.?d\.?|[+-]?nan|null|none|nil|missing|<na>|\\n|[-–—.?]+|#[a-z/0!?]{3,}", re.I
).fullmatch
_IS_INFINITE = re.compile(r"[+-]?(inf|infinity)", re.I).fullmatch
_CURRENCY = re.compile(r"^([+-]?)[$€£¥₩₹] ?| ?[$€£¥₩₹]$")
_GROUPED = {
    "thousands commas": re.compile(r"([+-]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(\.\d*)?"),
    "thousands points": re.compile(r"([+-]?[1-9]\d{0,2}(?:\.\d{3})+)(,\d*)?"),
    "thousands separators": re.compile(r"([+-]?[1-9]\d{0,2}(?:[ '’]\d{3})+)([.,]\d*)?"),
}


@dataclass(frozen=True, eq=False)
class Numerals:
    """A column's cells as numbers, with every mark taken as a decimal mark for now."""

    values: NDArray[np.float64]
    words: NDArray[np.bool_]
    """Cells that are neither a number nor a sign for a missing one."""
    ambiguous: dict[str, NDArray[np.bool_]]
    """By the name of the mark, for those that occur."""
    decimal_marks: frozenset[str]
    """The marks that some cell can only mean as a decimal mark."""
    styles: frozenset[str]

    @cached_property
    def mostly_numbers(self) -> bool:
        numbers = np.count_nonzero(~np.isnan(self.values))
        return bool(numbers > 0 and numbers >= np.count_nonzero(self.words))


def is_number(cell: str) -> bool:
    return bool(_plain_form(cell, set()))


def is_word(cell: str) -> bool:
    return _plain_form(cell, set()) is None


def scan(cells: pa.Array) -> Numerals:
    """Read trimmed text cells. Only the unusual ones go through Python, once each."""
    styles: set[str] = set()
    unusual = pc.invert(pc.match_substring_regex(cells, _PLAIN))
    # Names and sentences are settled here, since a million of them would be slow in Python.
    is_prose = pc.match_substring_regex(cells, _PROSE) if pc.any(unusual).as_py() else unusual
    if pc.any(is_prose).as_py():
        cells, unusual = pc.if_else(is_prose, None, cells), pc.and_not(unusual, is_prose)
    if pc.any(unusual).as_py():
        encoded = cells.filter(unusual).dictionary_encode()
        forms = [_plain_form(cell, styles) for cell in encoded.dictionary.to_pylist()]
        plain = pa.array(forms, cells.type).take(encoded.indices)
        cells = pc.replace_with_mask(cells, unusual, plain)
    words = mask(cells.is_null())
    cells = pc.if_else(pc.equal(cells, ""), None, cells)

    ambiguous, decimal_marks = {}, set()
    for name, mark in MARKS.items():
        marked = mask(pc.match_substring(cells, mark))
        if marked.any():
            in_question = marked & mask(pc.match_substring_regex(cells, AMBIGUOUS))
            if in_question.any():
                ambiguous[name] = in_question
            if (marked & ~in_question).any():
                decimal_marks.add(name)
    values = pc.replace_substring(cells, ",", ".").cast(pa.float64())
    return Numerals(
        values.to_numpy(zero_copy_only=False),
        words,
        ambiguous,
        frozenset(decimal_marks),
        frozenset(styles),
    )


def mask(flags: pa.Array) -> NDArray[np.bool_]:
    return np.asarray(flags.fill_null(False).to_numpy(zero_copy_only=False))


def decimal_mark_for(column: Numerals, table: list[Numerals], separator: str) -> str | None:
    """The decimal mark by which to read a column's ambiguous cells, or None if nothing shows it."""
    if len(column.ambiguous) > 1:
        return None
    (mark,) = column.ambiguous
    other = "point" if mark == "comma" else "comma"
    grouping = f"thousands {mark}s"
    if mark in column.decimal_marks:
        return None if grouping in column.styles else mark
    if grouping in column.styles:
        return other
    if other in column.decimal_marks:
        return None

    marks = {name for numerals in table for name in numerals.decimal_marks}
    if marks == {other}:
        is_grouped = any(grouping in numerals.styles for numerals in table)
        is_english = mark == "comma" and separator == ","
        return other if is_grouped or is_english else None
    # Semicolons separate the cells where the comma is taken, so there a point needs evidence.
    return mark if marks == {mark} or (mark == "point" and separator != ";") else None


def _plain_form(cell: str, styles: set[str]) -> str | None:
    """The number with no decoration; "" if it is missing, None if it is a word."""
    if _IS_PLAIN(cell):
        return cell
    if _IS_MISSING(cell):
        return ""
    if not cell.isascii():
        if any(unicodedata.category(character) == "No" for character in cell):
            return None  # NFKC would turn 10² into 102.
        cell = re.sub("[−–]", "-", unicodedata.normalize("NFKC", cell)).replace("∞", "inf")
    if _IS_INFINITE(cell):
        return cell

    found: set[str] = set()
    cell = cell.removeprefix("'")
    if negative := re.fullmatch(r"\((.+)\)|(.+)-", cell):
        cell = "-" + (negative[1] or negative[2])
        found.add("negatives in brackets" if negative[1] else "trailing minus signs")
    cell, currencies = _CURRENCY.subn(r"\1", cell)
    if currencies:
        found.add("currency signs")
    exponent = ""
    if cell.endswith("%"):
        cell, exponent = cell[:-1].rstrip(), "e-2"
        found.add(PERCENTAGES)
    cell = _ungrouped(cell, found) + exponent
    if not _IS_PLAIN(cell):
        return None
    styles |= found
    return cell


def _ungrouped(cell: str, styles: set[str]) -> str:
    if _IS_PLAIN(cell):
        return cell
    for style, pattern in _GROUPED.items():
        if parts := pattern.fullmatch(cell):
            styles.add(style)
            return re.sub(r"[,. '’]", "", parts[1]) + (parts[2] or "")
    return cell
