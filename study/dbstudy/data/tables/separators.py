"""Splitting CSV, TSV and their relatives into cells."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from dbstudy.data.tables.grid import Grid, NumberedRow, build_grid
from dbstudy.data.tables.numerals import is_number
from dbstudy.errors import UserError
from dbstudy.messages import Words

# In order of preference: the comma also turns up inside numbers, the others hardly ever.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "vertical bars", ",": "commas", " ": "spaces"}
_SAMPLE_LINES = 100
_JOINED_LINES = 5000
_OPENS_CELL = re.compile(r'(^|[,;|\t])"').search
_LONGEST_CELL = 1 << 24


def split_lines(path: Path, text: str, as_released: bool = False) -> tuple[Grid, str, list[Words]]:
    """The cells, the separator, and notes."""
    notes: list[Words] = []
    # A cell may hold a whole vector or document.
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    lines = unicodedata.normalize("NFC", text).split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\t ]*', lines[0], re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    else:
        separator = _likeliest_separator(lines if as_released else _joined_in_quotes(lines))
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    if separator != ",":
        notes.append(f"Cells are separated by {_SEPARATORS.get(separator, repr(separator))}.")
    return build_grid(str(path), "line", _records(path, lines, separator)), separator, notes


def first_rows(text: str) -> tuple[list[list[str]], str]:
    """The cells at the start of a text, which may be cut short, and their separator."""
    lines = _joined_in_quotes([line for line in text.split("\n")[:-1] if line[:1] != "#"])
    separator = _likeliest_separator(lines)
    lines = [line.replace("\t", " ") for line in lines] if separator == " " else lines
    rows = (_split(line, separator) for line in lines if line.strip(" \t,;"))
    return [[cell.strip() for cell in row] for row in islice(rows, _SAMPLE_LINES)], separator


def _joined_in_quotes(lines: list[str]) -> list[str]:
    """The first records. The lines of a long cell, such as a NumPy array, show no separator."""
    records, record = [], ""
    for line in lines[:_JOINED_LINES]:
        record += line
        # Only a mark that starts a cell opens one; others are inches or slips.
        if not (record.count('"') % 2 and _OPENS_CELL(record)):
            records.append(record)
            record = ""
            if len(records) >= 10 * _SAMPLE_LINES:
                break
    return records if len(records) > 1 else lines


def _likeliest_separator(lines: list[str]) -> str:
    sample = [line for line in lines[: 10 * _SAMPLE_LINES] if line.strip()][:_SAMPLE_LINES]
    scores = {separator: _regularity(sample, separator) for separator in "\t;|,"}
    # One odd line must not tip a semicolon file over to its decimal commas.
    if scores[","] and _splits_into_numbers(sample, max("\t;", key=scores.__getitem__)):
        scores[","] = 0
    best = max(scores, key=scores.__getitem__)
    if scores[best] <= len(sample) / 2 and _splits_into_numbers(sample, " "):
        return " "
    return best if scores[best] else ","


def _split(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except (csv.Error, StopIteration):
        return [line]


def _regularity(sample: list[str], separator: str) -> int:
    """How many lines the separator cuts into one and the same number of cells."""
    widths = Counter(len(_split(line, separator)) for line in sample)
    return max((lines for width, lines in widths.items() if width > 1), default=0)


def _splits_into_numbers(sample: list[str], separator: str) -> bool:
    rows = [_split(line, separator) for line in sample]
    numeric = sum(len(row) > 1 and any(is_number(cell.strip()) for cell in row) for row in rows)
    return numeric > len(rows) / 2


def _records(path: Path, lines: list[str], separator: str) -> Iterator[NumberedRow]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            if reader.line_num > done + 1:
                _check_quotes(lines[done : reader.line_num], separator)
            yield done + 1, row
            done = reader.line_num
    except csv.Error:
        raise UserError(
            f'{path}, line {done + 1}: a quotation mark (") opens a cell that is never closed '
            "properly. Close or remove it."
        ) from None


def _check_quotes(record: list[str], separator: str) -> None:
    """A stray quotation mark swallows the lines after it, so such records must be exact CSV."""
    trimmed = re.sub(f'" +(?={re.escape(separator)}|$)', '"', "\n".join(record))
    next(csv.reader([trimmed], delimiter=separator, skipinitialspace=True, strict=True))
