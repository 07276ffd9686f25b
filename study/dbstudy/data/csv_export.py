"""The one CSV writer: right in Excel and R, and never half written."""

import re
from pathlib import Path

import pandas as pd

from dbstudy.errors import UserError
from dbstudy.files import replacing

# Apostrophes that are already there get one more, so that the reader can always take one off.
FORMULA_START = r"['\s]*[=+\-@]"
_FORMULA = re.compile(FORMULA_START)
_SIGNED_NUMBER = re.compile(r"[+-]\d+(\.\d+)?([eE][+-]?\d+)?")


def csv_text(frame: pd.DataFrame) -> str:
    """Numbers in full precision, missing values as empty cells, and formulas as text."""
    guarded = frame.apply(_guard_column).rename(columns=_guard)
    text: str = guarded.to_csv(index=False, lineterminator="\n")
    # Excel takes a file that starts with the letters ID for its SYLK format.
    return re.sub(r"\AID[^,\n]*", r'"\g<0>"', text)


def csv_bytes(frame: pd.DataFrame) -> bytes:
    text = csv_text(frame)
    # Excel needs the byte-order mark to see UTF-8. Plain ASCII suits every program without one.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="backslashreplace")


def write_csv(path: Path, frame: pd.DataFrame) -> None:
    content = csv_bytes(frame)
    try:
        with replacing(path) as file:
            file.write(content)
    except OSError as error:
        raise UserError(
            f"{path} cannot be written ({error.strerror}). "
            "Close it if it is open in Excel, or choose another place."
        ) from None


def _guard_column(column: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(column):
        return column
    cells = column.astype(object)
    if all(_guard(cell) is cell for cell in cells.unique()):
        return cells
    return pd.Series([_guard(cell) for cell in cells], index=column.index, dtype=object)


def _guard(cell: object) -> object:
    if isinstance(cell, str) and _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell):
        return "'" + cell
    return cell
