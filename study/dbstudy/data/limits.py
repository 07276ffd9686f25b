"""How much data is accepted, checked before the slow work wherever the format allows."""

from dbstudy.data.options import ReadOptions
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option

MAX_ROWS = 1_000_000
MAX_COLUMNS = 65_536
MAX_SPARSE_COLUMNS = 2**21
MAX_VALUES = 400_000_000
# Titles, footers and ID columns make a table look larger than its data.
_TABLE_SLACK = 100


def check_size(
    name: str, rows: int, columns: int, sample: int | None, stored: int | None = None
) -> None:
    """`stored` is the number of values that a sparse matrix holds."""
    widest = MAX_COLUMNS if stored is None else MAX_SPARSE_COLUMNS
    if columns > widest:
        raise UserError(
            f"{name} has more than {widest:,} columns, which is the limit. Reduce them first, "
            "for example with PCA"
            + Advice(", or choose some with ", Option("features"))
            + Advice(" (", Option("sample"), " only reduces rows)")
            + "."
        )
    per_row = columns if stored is None else stored // max(rows, 1)
    most = min(MAX_ROWS, MAX_VALUES // max(per_row, 1))
    if min(rows, sample or rows) > most:
        width = f" with {per_row:,} values in each" if most < MAX_ROWS else ""
        raise UserError(
            f"{name} has more than {most:,} rows, which is the limit{width}. "
            "Take a random part of it"
            + Advice(", for example with ", Option("sample", min(most, 100_000)))
            + "."
        )


def check_table_size(name: str, rows: int, columns: int, options: ReadOptions) -> None:
    """By a rough count, before the cells are read."""
    if options.transpose:
        rows, columns = columns, rows
    if options.limited:
        is_narrowed = options.features or options.ignore
        features = 1 if is_narrowed else columns - _TABLE_SLACK
        check_size(name, rows - _TABLE_SLACK, features, options.sample)
