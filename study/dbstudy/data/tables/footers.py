"""Totals, means and remarks under a table."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbstudy.data.tables.grid import Grid
from dbstudy.data.tables.numerals import is_number, is_word, mask, scan

_TAIL_ROWS = 20
SUMMED_COLUMNS = 8
_IS_TOTAL = re.compile(
    r"((grand|overall) )?(totals?|totale|totaal|sum|summe|gesamt|mean|average|avg|mittelwert"
    r"|moyenne|合計|合计|총계|합계|итого)\s*[:.]?( ?\(.*\))?",
    re.IGNORECASE,
).fullmatch
_IS_STATISTIC = re.compile(r"(median|sd|se|std|stdev|min|max|count|n)[:.]?", re.I).fullmatch


@dataclass(frozen=True)
class Footer:
    grid: Grid
    numeric: list[int]
    """The positions of the columns of numbers."""
    is_mostly_empty: Callable[[list[str]], bool]

    def rows(self, rows: list[int]) -> list[int]:
        """Those at the end of `rows` that are not data."""
        footer: list[int] = []
        statistics: list[int] = []
        while len(rows) > 1 and len(footer) + len(statistics) < _TAIL_ROWS:
            row = rows.pop()
            cells = self.grid.rows(row, row + 1)[0]
            position, first = next((at, cell) for at, cell in enumerate(cells) if cell)
            if mask(pc.equal(self.grid.columns[position], first))[rows].any() and is_word(first):
                break
            if _IS_TOTAL(first) or self._is_remark(row, cells) or self._is_sum(cells, rows):
                footer, statistics = [row, *statistics, *footer], []
            elif _IS_STATISTIC(first):
                statistics.insert(0, row)  # Only below a total or a mean: Max is also a name.
            else:
                break
        return footer

    def _is_remark(self, row: int, cells: list[str]) -> bool:
        first = next(filter(None, cells))
        if not self.is_mostly_empty(cells) or not is_word(first):
            return False
        if any(is_number(cells[position]) for position in self.numeric):
            return first.endswith(":")
        is_prose = bool(re.search(r":|\w \w+ \w|^[^\w]", first))
        return is_prose or self.grid.is_followed_by_gap(row - 1)

    def _is_sum(self, cells: list[str], above: list[int]) -> bool:
        """A total under any label or none, known by its numbers."""
        summed = [position for position in self.numeric if is_number(cells[position])]
        summed = summed[:SUMMED_COLUMNS]
        # A row that starts like the others could be a sum by chance, so it needs more evidence.
        least_rows, least_columns = (5, 2) if cells[0] else (3, 1)
        if len(above) < least_rows or len(summed) < least_columns:
            return False
        totals = scan(pa.array([cells[position] for position in summed])).values
        sums = 0
        for position, total in zip(summed, totals, strict=True):
            parts = scan(self.grid.columns[position].take(above)).values
            parts = parts[np.isfinite(parts) & (parts != 0)]
            is_sum = np.isclose(total, parts.sum(), rtol=1e-4, atol=0)
            sums += bool(is_sum and total and len(parts) > 1)
        return sums >= least_columns and sums > len(summed) / 2
