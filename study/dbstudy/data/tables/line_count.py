"""Refusing a text file that is too large, before any of its cells are read."""

from functools import partial
from pathlib import Path
from statistics import median_low

from dbstudy.data.limits import MAX_ROWS, check_table_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.text import open_bytes
from dbstudy.errors import UserError

_JUDGED_LINES = 100
_CHUNK_BYTES = 1 << 20
_ENOUGH_ROWS = MAX_ROWS + MAX_ROWS // 100


def check_line_count(path: Path, options: ReadOptions, has_quotes: bool = True) -> None:
    """`has_quotes` says that a row may go on for several lines, between quotation marks."""
    if not options.limited:
        return
    columns = _usual_width(path) if has_quotes else 1
    try:
        check_table_size(str(path), _line_count(path), columns, options)
    except UserError:  # Lines are quick to count, but there may be fewer rows.
        check_table_size(str(path), _row_count(path, has_quotes), columns, options)


def _usual_width(path: Path) -> int:
    with open_bytes(path) as file:
        lines = b"".join(file.readlines(_CHUNK_BYTES)).splitlines()[:_JUDGED_LINES]
    return median_low([max(map(line.count, b",;\t")) + 1 for line in lines] or [0])


def _line_count(path: Path) -> int:
    lines = 0
    with open_bytes(path) as file:
        for chunk in iter(partial(file.read, _CHUNK_BYTES), b""):
            lines += chunk.count(b"\n")
            if lines > _ENOUGH_ROWS:
                break
    return lines


def _row_count(path: Path, has_quotes: bool) -> int:
    rows, in_quotes = 0, False
    with open_bytes(path) as file:
        for line in file:
            if has_quotes and b'"' in line:
                in_quotes ^= line.count(b'"') % 2 == 1
            rows += not in_quotes and bool(line.lstrip(b"\0\r\n\t ,;"))
            if rows > _ENOUGH_ROWS:
                break
    return rows
