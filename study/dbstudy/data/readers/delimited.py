"""CSV, TSV and their relatives."""

from pathlib import Path

from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.from_grid import table_from_grid
from dbstudy.data.tables.large_csv import read_large_csv
from dbstudy.data.tables.line_count import check_line_count
from dbstudy.data.tables.separators import split_lines
from dbstudy.data.tables.table import Table
from dbstudy.data.text import read_text_with_notes

LARGE_BYTES = 2_000_000


def read(path: Path, options: ReadOptions) -> Table:
    check_line_count(path, options)
    is_large = path.stat().st_size > LARGE_BYTES and not options.as_released
    if is_large and (table := read_large_csv(path, options)):
        return table
    text, notes = read_text_with_notes(path, options.encoding)
    grid, separator, more = split_lines(path, text, options.as_released)
    del text
    table = table_from_grid(grid, options, notes + more)
    table.separator = separator
    return table
