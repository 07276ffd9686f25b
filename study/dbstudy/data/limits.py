"""How much data is accepted, checked before the slow work wherever the format allows."""

from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option

MAX_ROWS = 200_000
MAX_COLUMNS = 16_384
MAX_VALUES = 200_000_000


def check_size(name: str, rows: int, columns: int, sample: int | None) -> None:
    if columns > MAX_COLUMNS:
        raise UserError(
            f"{name} has more than {MAX_COLUMNS:,} columns, which is the limit. Reduce them first, "
            "for example with PCA"
            + Advice(
                ", or choose some with ",
                Option("features"),
                " (",
                Option("sample"),
                " only reduces rows)",
            )
            + "."
        )
    most = min(MAX_ROWS, MAX_VALUES // max(columns, 1))
    if min(rows, sample or rows) > most:
        width = f" with {columns:,} columns" if most < MAX_ROWS else ""
        raise UserError(
            f"{name} has more than {most:,} rows, which is the limit{width}. "
            "Take a random part of it"
            + Advice(", for example with ", Option("sample", min(most, 20_000)))
            + "."
        )
