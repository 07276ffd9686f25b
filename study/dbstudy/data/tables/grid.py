"""The cells of a text file or a worksheet, before anything is known about header or footer."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.csv_export import FORMULA_START

_SPACES = " \t\n\r\u00a0\u2007\u2009\u202f\u3000\u200b\u200e\u200f"
_CELLS_PER_BATCH = 1_000_000

NumberedRow = tuple[int, list[str]]


@dataclass(frozen=True, eq=False)
class Grid:
    """Trimmed text in columns of equal length. Rows with nothing in them are left out."""

    name: str
    unit: str
    """What `lines` counts: "line" in a text file, "row" in a worksheet."""
    columns: list[pa.Array]
    lines: NDArray[np.int64]
    fields: NDArray[np.int64]
    """How many cells each row had as written."""
    filled: NDArray[np.int64]
    """How many of them are not empty."""

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self, start: int, stop: int) -> list[list[str]]:
        parts = [column[start:stop].to_pylist() for column in self.columns]
        return [list(row) for row in zip(*parts, strict=True)]

    def without(self, rows: list[int]) -> "Grid":
        kept = np.delete(np.arange(len(self)), rows)
        columns = [column.take(kept) for column in self.columns]
        counts = (self.lines[kept], self.fields[kept], self.filled[kept])
        return Grid(self.name, self.unit, columns, *counts)

    def is_followed_by_gap(self, row: int) -> bool:
        return row + 1 < len(self) and bool(self.lines[row + 1] > self.lines[row] + 1)

    def place(self, row: int) -> str:
        return f"{self.name}, {self.unit} {self.lines[row]}"


def build_grid(name: str, unit: str, rows: Iterable[NumberedRow]) -> Grid:
    """Pack rows in batches, because Python strings take ten times the memory of Arrow's."""
    batches: list[list[pa.Array]] = []
    lines: list[int] = []
    fields: list[int] = []
    filled: list[int] = []
    for batch in _batches(rows):
        width = max(len(row) for _, row in batch)
        padded = chain.from_iterable(row + [""] * (width - len(row)) for _, row in batch)
        cells = cleaned(pa.array(list(padded), pa.large_string()))
        counts = (pc.binary_length(cells).to_numpy().reshape(-1, width) > 0).sum(axis=1)
        kept = np.flatnonzero(counts)
        batches.append([cells.take(kept * width + column) for column in range(width)])
        lines += [batch[row][0] for row in kept]
        fields += [len(batch[row][1]) for row in kept]
        filled += counts[kept].tolist()
    width = max(map(len, batches), default=0)
    columns = [_joined(batches, column) for column in range(width)]
    return Grid(name, unit, columns, np.array(lines), np.array(fields), np.array(filled))


def _batches(rows: Iterable[NumberedRow]) -> Iterator[list[NumberedRow]]:
    batch: list[NumberedRow] = []
    width = 0
    for numbered in rows:
        if numbered[1]:
            batch.append(numbered)
            width = max(width, len(numbered[1]))
        if len(batch) * width >= _CELLS_PER_BATCH:
            yield batch
            batch, width = [], 0
    if batch:
        yield batch


def cleaned(cells: pa.Array) -> pa.Array:
    """Trim, and undo the two ways of keeping Excel from interpreting text: '=1+1 and ="001"."""
    cells = pc.utf8_trim(cells, _SPACES)
    if pc.any(pc.starts_with(cells, '="')).as_py():
        cells = pc.replace_substring_regex(cells, r'^="([^"]*)"$', r"\1")
    if pc.any(pc.starts_with(cells, "'")).as_py():
        cells = pc.replace_substring_regex(cells, f"^'({FORMULA_START})", r"\1")
    return cells


def composed(cells: pa.Array) -> pa.Array:
    """An accented letter as one character, however it was typed."""
    is_other = pc.invert(pc.string_is_ascii(cells))
    texts = [unicodedata.normalize("NFC", cell) for cell in cells.filter(is_other).to_pylist()]
    return pc.replace_with_mask(cells, is_other, pa.array(texts, cells.type))


def _joined(batches: list[list[pa.Array]], column: int) -> pa.Array:
    empty = pa.scalar("", pa.large_string())
    return pa.concat_arrays(
        [
            batch[column] if column < len(batch) else pa.repeat(empty, len(batch[0]))
            for batch in batches
        ]
    )
