"""The one table reader: CSV, TSV, workbooks and Parquet, as other people keep them."""

import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.limits import MAX_ROWS
from dbstudy.data.tables.delimited import read_delimited, rough_size
from dbstudy.data.tables.extent import TableExtent
from dbstudy.data.tables.grid import Grid
from dbstudy.data.tables.numerals import MARKS, PERCENTAGES, Numerals, decimal_mark_for, mask, scan
from dbstudy.data.tables.typed_columns import open_parquet, read_parquet
from dbstudy.data.tables.workbook import SizeCheck, read_workbook
from dbstudy.data.text import open_bytes
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Message, Option, Words

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PARQUET_START = b"PAR1"


@dataclass(eq=False)
class Table:
    """Named columns whose cells stay text, such as 001 and NA, until asked for as numbers."""

    name: str
    cells: dict[str, pa.Array]
    """Trimmed text, or numbers where the source stores them as such."""
    lines: NDArray[np.int64]
    """The line or row of the source that each row came from."""
    unit: str = "row"
    unnamed_first: bool = False
    """Whether the header leaves out the first column's name, as pandas and R do for an index."""
    separator: str = ""
    decimal: str | None = None
    layout_notes: list[Words] = field(default_factory=list)
    sheet_note: Words = ""
    """Which sheet was read, if the workbook has others."""
    _scans: dict[str, Numerals] = field(default_factory=dict, init=False)
    _styles: dict[str, dict[str, None]] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.cells)

    @property
    def notes(self) -> list[Words]:
        """How the file was read, including the columns that were read as numbers so far."""
        return self.layout_notes + [
            f"Read {style} in {listing(map(quoted, columns))}."
            for style, columns in self._styles.items()
        ]

    def place(self, row: int) -> str:
        return f"{self.name}, {self.unit} {self.lines[row]}"

    def find(self, name: str) -> str | None:
        """The column of that name, whatever its letter case, spaces, hyphens and underscores."""
        matches = [column for column in self.cells if name_key(column) == name_key(name)]
        if f"{name} (2)" in self.cells or any(f"{match} (2)" in self.cells for match in matches):
            matches.append(f"{name} (2)")
        elif name in self.cells:
            return name
        if len(matches) > 1:
            raise UserError(
                f"{self.name} has more than one column called {quoted(name)}. Rename the others."
            )
        return matches[0] if matches else None

    def require(self, name: str, option: str | None = None) -> str:
        """`option` is the one that gave the name."""
        column = self.find(name)
        if column is None:
            raise UserError(
                f"{self.name} has no column {quoted(name)}. "
                f"Its columns are {listing(map(quoted, self.cells), 30)}.",
                option=option,
            )
        return column

    def text(self, column: str) -> NDArray[np.object_]:
        cells = self.cells[column].cast(pa.large_string()).fill_null("")
        return np.asarray(cells.to_numpy(zero_copy_only=False), dtype=object)

    def numerals(self, column: str) -> Numerals:
        """What the column holds. For its values use `parse`, which settles cells like 1,234."""
        if column not in self._scans:
            cells = self.cells[column]
            if pa.types.is_large_string(cells.type):
                self._scans[column] = scan(cells)
            else:
                values = cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
                no_words = np.zeros(len(values), dtype=bool)
                self._scans[column] = Numerals(values, no_words, {}, frozenset(), frozenset())
        return self._scans[column]

    def numbers(self, column: str) -> NDArray[np.float64]:
        """NaN where a cell is blank or says so (NA, n/a, -). Any other word is an error."""
        words = np.flatnonzero(self.numerals(column).words)
        if len(words):
            raise UserError(
                f"{self.place(words[0])}: {quoted(self.text(column)[words[0]])} in column "
                f"{quoted(column)} is not a number. Correct the cell."
            )
        return self.parse(column)

    def parse(self, column: str) -> NDArray[np.float64]:
        """As `numbers`, but words become NaN too."""
        numerals = self.numerals(column)
        values = numerals.values.copy()
        styles, marks = set(numerals.styles), set(numerals.decimal_marks)
        for mark, rows in numerals.ambiguous.items():
            if mark == (self.decimal or self._decimal_mark(column)):
                marks.add(mark)
            else:
                values[rows] = np.round(values[rows] * 1000)
                styles.add(f"thousands {mark}s")
        if PERCENTAGES in styles:
            self._check_percentages(column, values)
        if "comma" in marks:
            styles.add("both decimal points and commas" if "point" in marks else "decimal commas")
        for style in sorted(styles):
            self._styles.setdefault(style, {})[column] = None
        return values

    def _check_percentages(self, column: str, values: NDArray[np.float64]) -> None:
        """Beside 85%, 0.9 is plain enough, but 90 would be read a hundred times too large."""
        has_sign = mask(pc.match_substring(self.cells[column], "%"))
        bare = np.flatnonzero(~has_sign & np.isfinite(values) & (np.abs(values) > 1))
        if len(bare):
            text = self.text(column)
            raise UserError(
                f"{self.place(bare[0])}: {quoted(text[bare[0]])} in column {quoted(column)} has no "
                f"percent sign, but {quoted(text[has_sign.argmax()])} has. "
                "Write the whole column in one way."
            )

    def _decimal_mark(self, column: str) -> str:
        numerals = self.numerals(column)
        # The column mostly settles it alone, which saves a look at all the others.
        evidence = [] if numerals.decimal_marks else [self.numerals(name) for name in self.cells]
        numeric = [other for other in evidence if other.mostly_numbers]
        mark = decimal_mark_for(numerals, numeric, self.separator)
        if mark is None:
            row = int(min(rows.argmax() for rows in numerals.ambiguous.values()))
            raise UserError(
                f"{self.place(row)}: in {quoted(self.text(column)[row])} (column {quoted(column)}) "
                "the mark could be a decimal mark or a thousands separator. "
                + Message(
                    "Write the numbers without thousands separators",
                    Advice(
                        ", or say which decimal mark the file uses, with ",
                        Option("decimal", "point"),
                        " or ",
                        Option("decimal", "comma"),
                    ),
                    ".",
                )
            )
        return mark


def name_key(name: str) -> str:
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name).casefold())


def _format_of(path: Path) -> str:
    """Workbook, parquet or text, by content, because exports often have the wrong extension."""
    with open_bytes(path) as file:
        start = file.read(4)
    if start in _WORKBOOK_STARTS:
        return "workbook"
    return "parquet" if start == _PARQUET_START else "text"


def read_table(
    path: Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    check_size: SizeCheck | None = None,
) -> Table:
    """Read a table. Each option that is left out is worked out from the file.

    `check_size` is told roughly how many rows and columns there are, before the slow work.
    """
    if decimal is not None and decimal not in MARKS:
        raise UserError(Option("decimal") + " must be point or comma.", option="decimal")
    kind = _format_of(path)
    if sheet is not None and kind != "workbook":
        raise UserError(
            f"{path} is not a workbook, so it has no sheets. Leave out " + Option("sheet") + ".",
            option="sheet",
        )
    if kind == "parquet":
        if check_size:
            with open_parquet(path) as file:
                check_size(file.metadata.num_rows, file.metadata.num_columns)
        table = table_from_columns(str(path), read_parquet(path))
    elif kind == "workbook":
        grid, note = read_workbook(path, sheet, check_size)
        table = _table_from_grid(grid, header, [note] if note else [])
        table.sheet_note = note
    else:
        if check_size:
            check_size(*rough_size(path, stop_at=MAX_ROWS + MAX_ROWS // 100))
        grid, separator, notes = read_delimited(path, encoding)
        table = _table_from_grid(grid, header, notes)
        table.separator = separator
    table.decimal = decimal
    return table


def table_from_columns(name: str, columns: list[tuple[str, pa.Array]]) -> Table:
    if not columns or not len(columns[0][1]):
        raise UserError(f"{name} has no rows of data. Check that it was saved in full.")
    notes: list[Words] = []
    cells = _uniquely_named(columns, notes)
    return Table(name, cells, np.arange(1, len(columns[0][1]) + 1), layout_notes=notes)


def _table_from_grid(grid: Grid, header: bool | None, notes: list[Words]) -> Table:
    extent = TableExtent(grid, header)
    rows, notes = extent.data_rows, notes + extent.notes
    columns = []
    named = []
    for position, (name, column) in enumerate(zip(extent.names, grid.columns, strict=True)):
        cells = column.take(rows)
        if name or pc.any(pc.not_equal(cells, "")).as_py():
            columns.append((name or f"column {position + 1}", cells))
            named.append(bool(name))
    return Table(
        grid.name,
        _uniquely_named(columns, notes),
        grid.lines[rows],
        unit=grid.unit,
        unnamed_first=any(named) and not named[0],
        layout_notes=notes,
    )


def _uniquely_named(columns: list[tuple[str, pa.Array]], notes: list[Words]) -> dict[str, pa.Array]:
    named: dict[str, pa.Array] = {}
    renamed = []
    for name, cells in columns:
        unique, number = name, 1
        while unique in named:
            number += 1
            unique = f"{name} ({number})"
        if number > 1:
            renamed.append(quoted(unique))
        named[unique] = cells
    if renamed:
        notes.append(f"Column names that occur again were numbered: {listing(renamed)}.")
    return named
