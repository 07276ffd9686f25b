"""A quick way through large text tables that are plain, as programs write them.

The start and the end of the file are read as any table is. If nothing there is odd, Arrow parses
the whole. At the first surprise it gives up, so that both ways always give the same table.
"""

import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.footers import SUMMED_COLUMNS
from dbstudy.data.tables.from_grid import table_from_grid
from dbstudy.data.tables.grid import cleaned, composed
from dbstudy.data.tables.identifiers import is_named_id
from dbstudy.data.tables.separators import split_lines
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.vectors import NUMBERED_COLUMNS, numbered_groups
from dbstudy.data.text import open_bytes
from dbstudy.errors import UserError

_END_LINES = 200
_BLOCK_BYTES = 1 << 23
_ODD_TEXT = r'^ +"|\r[^\n]|\r$|[\x00\x{feff}]'
_BLANKS = ["", "NA", "NaN", "nan", "null", "None"]


def read_large_csv(path: Path, options: ReadOptions) -> Table | None:
    if options.encoding or options.decimal == "comma":
        return None
    try:
        sample = _sample(path, options)
        return None if sample is None else _whole(path, sample)
    except (UserError, UnicodeError, pa.ArrowInvalid):
        return None


def _sample(path: Path, options: ReadOptions) -> Table | None:
    """The table that the first and last lines make, if every one of them is data or the header."""
    with open_bytes(path) as file:
        head = list(islice(file, _END_LINES))
        start = file.tell()
        size = file.seek(0, io.SEEK_END)
        file.seek(max(start, size - 2 * start))
        tail = file.readlines()[1:]
    if not head or head[0].count(b'"') % 2:
        return None
    lines = [*chain(*_records(head)), *reversed([*chain(*_records(tail[::-1]))])]
    text = b"".join(lines).decode("utf-8-sig").replace("\r\n", "\n").rstrip("\n")
    if "\0" in text or "\r" in text:
        return None
    text = re.sub(r'"[^"]*"', lambda cell: cell[0].replace("\n", " "), text)
    grid, separator, notes = split_lines(path, text)
    table = table_from_grid(grid, options, notes)
    table.separator = separator
    rows = np.arange(table.lines[0], text.count("\n") + 2)
    is_plain = table.lines[0] <= 2 and np.array_equal(table.lines, rows) and separator != " "
    is_even = (grid.fields == len(table.columns)).all() and len(grid) == rows[-1]
    return table if is_plain and is_even else None


def _records(lines: list[bytes]) -> Iterator[list[bytes]]:
    """Runs of lines with paired quotation marks. A last run that is cut short is left out."""
    record, marks = [], 0
    for line in lines:
        record.append(line)
        marks += line.count(b'"')
        if marks % 2 == 0:
            yield record
            record = []


def _whole(path: Path, sample: Table) -> Table | None:
    first_line = int(sample.lines[0])
    with open_bytes(path) as file:
        parsed = pyarrow.csv.read_csv(
            file,
            pyarrow.csv.ReadOptions(
                column_names=list(sample.columns), skip_rows=first_line - 1, block_size=_BLOCK_BYTES
            ),
            pyarrow.csv.ParseOptions(
                delimiter=sample.separator, newlines_in_values=True, ignore_empty_lines=False
            ),
            pyarrow.csv.ConvertOptions(column_types=_types(sample), null_values=_BLANKS),
        )
    chunks = dict(zip(sample.columns, parsed.columns, strict=True))
    del parsed
    cells = {}
    is_filled = np.zeros(len(chunks[sample.columns[0]]), dtype=bool)
    heights = np.ones(len(is_filled), dtype=np.int64)
    for name in sample.columns:
        column = chunks.pop(name).combine_chunks()
        pa.default_memory_pool().release_unused()
        if pa.types.is_large_string(column.type):
            if pc.any(pc.match_substring_regex(column, _ODD_TEXT)).as_py():
                return None
            if pc.any(pc.match_substring_regex(column, r"\n")).as_py():
                breaks = pc.count_substring(column, "\n").to_numpy()
                if _may_hide_rows(column.filter(breaks > 0), sample):
                    return None
                heights += breaks
                column = pc.replace_substring(column, "\r\n", "\n")
            column = cleaned(composed(column))
        filled = pc.not_equal(column, "") if column.type == pa.large_string() else column.is_valid()
        is_filled |= filled.to_numpy(zero_copy_only=False)
        cells[name] = column
    rows = 1 + int(np.flatnonzero(is_filled)[-1])
    table = Table(
        sample.name,
        {name: column[:rows] for name, column in cells.items()},
        first_line + (np.cumsum(heights) - heights)[:rows],
        unit="line",
        unnamed_first=sample.unnamed_first,
        separator=sample.separator,
        layout_notes=sample.layout_notes,
    )
    return table if is_filled[:rows].all() and not _has_other_rows(table) else None


def _may_hide_rows(long_cells: pa.Array, sample: Table) -> bool:
    """A stray quotation mark makes one cell of all that follows it, separators included."""
    separators = pc.max(pc.count_substring(long_cells, sample.separator)).as_py()
    return bool(separators >= len(sample.columns) - 1)


def _types(sample: Table) -> dict[str, pa.DataType]:
    """Numbers only where their spelling cannot matter, as it does in the ID 007."""
    groups = numbered_groups(list(sample.columns)).values()
    numbered = {name for group in groups if len(group) >= NUMBERED_COLUMNS for name in group}
    types = dict.fromkeys(sample.columns, pa.large_string())
    for position, name in enumerate(sample.columns):
        numerals = sample.numerals(name)
        if numerals.words.any() or numerals.styles or is_named_id(name):
            continue
        if numerals.decimal_marks == {"point"}:
            types[name] = pa.float64()
        elif name in numbered and position and not numerals.decimal_marks | {*numerals.ambiguous}:
            is_byte = numerals.values.min() >= 0 and numerals.values.max() <= 255
            types[name] = pa.int16() if is_byte else pa.int64()
    return types


def _has_other_rows(table: Table) -> bool:
    """A repeated header, a comment or a last row of sums, none of which the sample can show."""
    first = table.columns[0]
    if table.is_text(first):
        cells = table.cells[first]
        if pc.any(pc.or_(pc.starts_with(cells, "#"), pc.equal(cells, first))).as_py():
            return True
    numbers = (table.numerals(name).values for name in table.columns[:SUMMED_COLUMNS])
    return any(
        values[-1] and np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-4, atol=0)
        for values in numbers
    )
