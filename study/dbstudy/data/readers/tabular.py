"""CSV and its relatives, workbooks, and Parquet."""

from functools import partial
from pathlib import Path

from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.roles import from_table
from dbstudy.data.tables.table import read_table

# Titles, footers and ID columns make a file look larger than its data.
_SIZE_SLACK = 100


def read(path: Path, options: ReadOptions) -> RawData:
    table = read_table(
        path,
        sheet=options.sheet,
        encoding=options.encoding,
        decimal=options.decimal,
        header=options.header,
        check_size=partial(_refuse_oversized_table, str(path), options),
    )
    return from_table(table, options)


def _refuse_oversized_table(name: str, options: ReadOptions, rows: int, columns: int) -> None:
    is_narrowed = options.features or options.ignore
    check_size(
        name, rows - _SIZE_SLACK, 1 if is_narrowed else columns - _SIZE_SLACK, options.sample
    )
