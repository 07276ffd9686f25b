"""The one CSV writer: right in Excel and R, and never half written."""

import re
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from dbstudy.errors import UserError
from dbstudy.files import replacing

# Apostrophes that are already there get one more, so that the reader can always take one off.
FORMULA_START = r"['\s]*[=+\-@]"
_FORMULA = re.compile(FORMULA_START)
_SIGNED_NUMBER = re.compile(r"[+-]\d+(\.\d+)?([eE][+-]?\d+)?")
_PIECE_ROWS = 4000


def csv_text(frame: pd.DataFrame, between: Callable[[], None] = lambda: None) -> str:
    """Numbers in full precision, missing values as empty cells, and formulas as text.

    `between` is called after each few thousand rows, so that a thread can give way to a window.
    """
    pieces = []
    for start in range(0, max(len(frame), 1), _PIECE_ROWS):
        piece = frame.iloc[start : start + _PIECE_ROWS].apply(_guard_column).rename(columns=_guard)
        pieces.append(piece.to_csv(index=False, header=not start, lineterminator="\n"))
        between()
    text = "".join(pieces)
    # Excel takes a file that starts with the letters ID for its SYLK format.
    return re.sub(r"\AID[^,\n]*", r'"\g<0>"', text)


def csv_bytes(frame: pd.DataFrame, between: Callable[[], None] = lambda: None) -> bytes:
    text = csv_text(frame, between)
    # Excel needs the byte-order mark to see UTF-8. Plain ASCII suits every program without one.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="backslashreplace")


def write_csv(path: Path, frame: pd.DataFrame, between: Callable[[], None] = lambda: None) -> None:
    content = csv_bytes(frame, between)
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
