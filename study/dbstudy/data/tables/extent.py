"""Finding the table within a grid: titles, the header, footers, and rows that do not fit."""

import re
from itertools import pairwise
from statistics import median_high

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.tables.footers import Footer
from dbstudy.data.tables.grid import Grid
from dbstudy.data.tables.headers import has_repeats, joined_names, spread_right
from dbstudy.data.tables.numerals import is_number, is_word, mask
from dbstudy.data.tables.vector_cells import is_vector_cell
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words

_HEAD_ROWS = 60
_MOST_HEADERS = 4
_IS_ID_TITLE = re.compile(r"id|name|sample|label|class|index", re.IGNORECASE).fullmatch


class TableExtent:
    """Which rows of a grid are data, and what the columns are called."""

    def __init__(self, grid: Grid, header: bool | None, as_released: bool) -> None:
        if not len(grid):
            raise UserError(f"{grid.name} is empty. Check that it was saved or exported in full.")
        self.grid = grid
        self.other_headers: list[list[str]] = []
        self._as_released = as_released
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
        footer = Footer(grid, self._numeric, self._is_mostly_empty).rows(self.data_rows.tolist())
        self._skip(footer, "as a footer")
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
        return min(len(names) + unnamed_index, widest), not self.grid.is_followed_by_gap(row)

    def _is_header(self, top: int) -> bool:
        row = self._head[top]
        if not self._as_released and any(map(is_vector_cell, row)):
            return False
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

        self._take_other_headers(top)
        repeats = self._is_data.copy()
        for column, name in zip(grid.columns, header, strict=True):
            if repeats.any():
                repeats &= mask(pc.equal(column, name))
        if self._has_words_for_numbers(header):
            self._skip(np.flatnonzero(repeats).tolist(), "as a repeat of the header")

    def _take_other_headers(self, top: int) -> None:
        head, below = self._head, top + 1
        last = min(top + (1 if self._as_released else _MOST_HEADERS), len(head) - 2)
        while below <= last and (self._is_units(head[below]) or self._is_subheader(top, below)):
            below += 1
        self._skip(list(range(top + 1, below)), "as a second header")
        if self._as_released:
            return
        above = top
        while above and sum(map(bool, head[above - 1])) > 1:
            if self.grid.is_followed_by_gap(above - 1):
                break
            above -= 1
        self.other_headers = [*map(spread_right, head[above:top]), *head[top + 1 : below]]
        needs_more = has_repeats(self.names) or not all(self.names[1:])
        if self.other_headers and needs_more and (names := joined_names(head[above:below])):
            self.names = names
            self.notes.append(f"Joined the header's rows into names such as {quoted(names[-1])}.")
        if self.other_headers and below <= last and self._names_the_index(below):
            self._is_data[below], self.names[0] = False, head[below][0]

    def _is_subheader(self, top: int, row: int) -> bool:
        """Numbers, such as years or replicates, that tell columns of one name apart."""
        head, cells = self._head, self._head[row]
        if self._as_released or not has_repeats(head[top]) or not joined_names(head[top : row + 1]):
            return False
        if not all(cell.isdecimal() for cell in cells[1:] if is_number(cell)) or not any(cells[1:]):
            return False
        is_only_unnamed = not cells[0] and all(other[0] for other in head[row + 1 :])
        return is_only_unnamed or self._names_the_index(row + 1)

    def _names_the_index(self, row: int) -> bool:
        """Under a header of several rows, pandas gives the first column's name a row of its own."""
        first, *others = self._head[row]
        return is_word(first) and len(others) > 1 and not any(others) and first[0] != "#"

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
