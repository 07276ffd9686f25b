"""Finding the table within a grid: titles, the header, footers, and rows that do not fit."""

import re
from itertools import pairwise
from statistics import median_high

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.tables.grid import Grid
from dbstudy.data.tables.numerals import is_number, is_word, mask, scan
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words

_HEAD_ROWS = 60
_TAIL_ROWS = 20
_SUMMED_COLUMNS = 8
_IS_TOTAL = re.compile(
    r"((grand|overall) )?(totals?|totale|totaal|sum|summe|gesamt|mean|average|avg|mittelwert"
    r"|moyenne|合計|合计|총계|합계|итого)\s*[:.]?( ?\(.*\))?",
    re.IGNORECASE,
).fullmatch
_IS_STATISTIC = re.compile(r"(median|sd|se|std|stdev|min|max|count|n)[:.]?", re.I).fullmatch
_IS_ID_TITLE = re.compile(r"id|name|sample|label|class|index", re.IGNORECASE).fullmatch


class TableExtent:
    """Which rows of a grid are data, and what the columns are called."""

    def __init__(self, grid: Grid, header: bool | None) -> None:
        if not len(grid):
            raise UserError(f"{grid.name} is empty. Check that it was saved or exported in full.")
        self.grid = grid
        self.notes: list[Words] = []
        self._head = grid.rows(0, _HEAD_ROWS)
        self._usual_width = int(median_high(grid.filled[len(grid) // 3 :][:1000].tolist()))
        self._numeric = self._numeric_columns()
        self._is_data = np.ones(len(grid), dtype=bool)

        top = self._first_row_of_table()
        self.has_header = self._is_header(top) if header is None else header
        self._skip(list(range(top)), "above the table")
        self.names = [""] * len(grid.columns)
        if self.has_header:
            self._take_header(top)
        else:
            self.notes.append(
                "No header: the first row is data"
                + Advice(" (", Option("header", True), " if it holds names)")
                + "."
            )
        self._skip_comments()
        self._skip_footer()
        if not self._is_data.any():
            raise UserError(f"{grid.name} has no rows of data. Check that it was saved in full.")
        self._check_widths(top)

    @property
    def data_rows(self) -> NDArray[np.intp]:
        return np.flatnonzero(self._is_data)

    def _skip(self, rows: list[int], what: str) -> None:
        if rows:
            self._is_data[rows] = False
            first = self.grid.rows(rows[0], rows[0] + 1)[0]
            self.notes.append(
                f"Skipped {self.grid.unit} {listing(self.grid.lines[rows])} {what}: "
                f"{quoted(', '.join(filter(None, first)))}."
            )

    def _numeric_columns(self) -> list[int]:
        # Wide tables are judged by their first columns; titles and headers by the rows below.
        body = [row[:200] for row in self._head[len(self._head) // 3 :]]
        full = [row for row in body if not self._is_mostly_empty(row)] or body
        return [
            position
            for position, cells in enumerate(zip(*full, strict=True))
            if 0 < sum(map(is_number, cells)) >= sum(map(is_word, cells))
        ]

    def _is_mostly_empty(self, row: list[str]) -> bool:
        return sum(map(bool, row)) <= min(self._usual_width, len(row)) / 2

    def _has_numbers(self, row: list[str]) -> bool:
        numbers = sum(is_number(row[position]) for position in self._numeric)
        return numbers > len(self._numeric) / 2

    def _has_words_for_numbers(self, row: list[str]) -> bool:
        return any(is_word(row[position]) for position in self._numeric)

    def _is_followed_by_gap(self, row: int) -> bool:
        lines = self.grid.lines
        return row + 1 < len(lines) and bool(lines[row + 1] > lines[row] + 1)

    def _first_row_of_table(self) -> int:
        """The header if there is one: of the wordy rows above the numbers, the most varied."""
        head = self._head
        full = [row for row, cells in enumerate(head) if not self._is_mostly_empty(cells)]
        first_data = next((row for row in full if self._has_numbers(head[row])), 0)
        candidates = [
            row
            for row in range(first_data)
            if self._has_words_for_numbers(head[row]) and (row in full or not head[row][0])
        ]
        if candidates:
            return max(candidates, key=self._header_likeness)
        return next(
            (row for row, cells in enumerate(head) if row in full or is_number(cells[0])), 0
        )

    def _header_likeness(self, row: int) -> tuple[int, bool]:
        names = {cell for cell in self._head[row] if cell}
        # An unnamed first column is usual, and a chatty title is no better for being longer.
        widest = int(self.grid.fields[len(self._head) // 2])
        unnamed_index = not self._head[row][0] and len(names) == widest - 1
        return min(len(names) + unnamed_index, widest), not self._is_followed_by_gap(row)

    def _is_header(self, top: int) -> bool:
        row = self._head[top]
        if not self._numeric or _IS_ID_TITLE(row[0]) or self._has_words_for_numbers(row):
            return True
        # Columns can be named by numbers: 0, 1, 2 as pandas writes them, or years.
        cells = [cell for cell in row if is_number(cell)]
        if len(cells) < 2 or not all(cell.isdecimal() for cell in cells):
            return False
        numbers = [int(cell) for cell in cells]
        steps = {after - before for before, after in pairwise(numbers)}
        if numbers[0] >= 1900 and numbers[-1] <= 2100 and min(steps) > 0:
            below = [cells[self._numeric[-1]] for cells in self._head[top + 1 :]]
            return not all(re.fullmatch(r"(19|20)\d\d", cell) for cell in below)
        below = [cells[position] for cells in self._head[top + 1 :] for position in self._numeric]
        stands_out = len(numbers) > 3 or not row[0] or not all(map(str.isdecimal, below))
        return numbers[0] in (0, 1) and steps == {1} and stands_out

    def _take_header(self, top: int) -> None:
        grid, header = self.grid, self._head[top]
        self._is_data[top] = False
        self.names = [" ".join(cell.split()) for cell in header]
        self.names[0] = re.sub(r"^# ?(?=\w)", "", self.names[0])
        if self.names[0] == "#" and grid.fields[top] == len(header) > grid.fields[-1]:
            self.names = [*self.names[1:], ""]  # NumPy's "# x y z"
        elif self._has_row_names(top):
            self.names = ["", *self.names[:-1]]
            self.notes.append("The header is one cell short: the first column is R's row names.")

        if top + 2 < len(self._head) and self._is_units(self._head[top + 1]):
            self._skip([top + 1], "as a second header")
        repeats = self._is_data.copy()
        for column, name in zip(grid.columns, header, strict=True):
            if repeats.any():
                repeats &= mask(pc.equal(column, name))
        if self._has_words_for_numbers(header):
            self._skip(np.flatnonzero(repeats).tolist(), "as a repeat of the header")

    def _has_row_names(self, top: int) -> bool:
        grid = self.grid
        fields, first = grid.fields[top + 1 :], grid.columns[0][top + 1 :]
        return bool(
            len(fields) > 1
            and (fields == grid.fields[top] + 1).all()
            and pc.any(pc.not_equal(grid.columns[fields[0] - 1][top + 1 :], "")).as_py()
            and len(first.unique()) == len(first)
        )

    def _is_units(self, row: list[str]) -> bool:
        """Words under the numeric columns' names, in a row that is not a trial gone wrong."""
        if any(map(is_number, row)):
            return False
        if not self._has_words_for_numbers(row):
            return set(row) - {""} == {"-"}
        others = [cells for cells in self._head if cells is not row and self._has_numbers(cells)]
        shares_a_value = any(
            cell and cell == other[position]
            for other in others
            for position, cell in enumerate(row)
        )
        is_ambiguous = len(self._numeric) == 1 and all(row)
        return not shares_a_value and not is_ambiguous

    def _skip_comments(self) -> None:
        first = self.grid.columns[0]
        alone = mask(pc.starts_with(first, "#")) & (self.grid.filled == 1) & (self._usual_width > 1)
        comments = (alone | mask(pc.starts_with(first, "# "))) & self._is_data
        if comments.sum() < self._is_data.sum() / 2:
            self._skip(np.flatnonzero(comments).tolist(), "as a comment")

    def _skip_footer(self) -> None:
        rows = self.data_rows.tolist()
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
        self._skip(footer, "as a footer")

    def _is_remark(self, row: int, cells: list[str]) -> bool:
        first = next(filter(None, cells))
        if not self._is_mostly_empty(cells) or not is_word(first):
            return False
        if any(is_number(cells[position]) for position in self._numeric):
            return first.endswith(":")
        is_prose = bool(re.search(r":|\w \w+ \w|^[^\w]", first))
        return is_prose or self._is_followed_by_gap(row - 1)

    def _is_sum(self, cells: list[str], above: list[int]) -> bool:
        """A total under any label or none, known by its numbers."""
        summed = [position for position in self._numeric if is_number(cells[position])]
        summed = summed[:_SUMMED_COLUMNS]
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

    def _check_widths(self, top: int) -> None:
        """A cell too many or too few shifts the others into the wrong columns."""
        grid, rows = self.grid, self.data_rows
        if grid.unit != "line":
            return
        usual = int(np.bincount(grid.fields[rows]).argmax())
        width = usual
        if self.has_header:
            last_name = max(position for position, name in enumerate(self.names) if name)
            width = max(last_name + 1, min(int(grid.fields[top]), usual))
        too_long = np.zeros(len(grid), dtype=bool)
        for column in grid.columns[width:]:
            too_long |= mask(pc.not_equal(column, ""))
        # Some programs leave out empty cells at the end, which is harmless for a remarks column.
        needed = max((position + 1 for position in self._numeric if position < width), default=0)
        too_short = grid.fields < (width if len(grid.columns) > 200 else needed)
        ragged = rows[(too_long | too_short)[rows]]
        if len(ragged):
            more = f" See also line {listing(grid.lines[ragged[1:]])}." if len(ragged) > 1 else ""
            raise UserError(
                f"{grid.place(ragged[0])} has {count(int(grid.fields[ragged[0]]), 'cell')}, but "
                f"the table has {count(width, 'column')}. Give every column a name and a cell, "
                f"even an empty one, and put quotes around cells that hold the separator.{more}"
            )
