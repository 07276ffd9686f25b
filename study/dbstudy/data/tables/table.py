"""A table of any format, as named columns."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.names import find_name, numbered_apart, require_name
from dbstudy.data.tables.numerals import PERCENTAGES, Numerals, decimal_mark_for, mask, scan
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Message, Option, Words

Declared = Literal["label", "category", "annotation"]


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
    vectors: dict[str, list[str]] = field(default_factory=dict)
    """The columns into which each column of lists of numbers was split."""
    declared: dict[str, Declared] = field(default_factory=dict)
    """What the source itself says that a column is."""
    other_headers: list[dict[str, str]] = field(default_factory=list)
    """The cells of further header rows, by column."""
    first_line: str | None = None
    """The heading of a lone column, which may turn out to be its first value."""
    index: tuple[str, NDArray[np.object_]] | None = None
    """The name and the values of a DataFrame's index."""
    _distinct: dict[str, int] = field(default_factory=dict, init=False)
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
        return find_name(self.name, self.cells, name)

    def require(self, name: str, option: str | None = None) -> str:
        """`option` is the one that gave the name."""
        return require_name(self.name, self.cells, name, option)

    def is_text(self, column: str) -> bool:
        return bool(pa.types.is_large_string(self.cells[column].type))

    def distinct(self, column: str) -> int:
        if column not in self._distinct:
            self._distinct[column] = len(self.cells[column].unique())
        return self._distinct[column]

    def text(self, column: str) -> NDArray[np.object_]:
        # Equal cells share one string, which matters at a million rows.
        cells = self.cells[column].cast(pa.large_string()).fill_null("").dictionary_encode()
        texts = np.asarray(cells.dictionary.to_numpy(zero_copy_only=False), dtype=object)
        return np.asarray(texts[cells.indices.to_numpy()])

    def numerals(self, column: str) -> Numerals:
        """What the column holds. For its values use `parse`, which settles cells like 1,234."""
        if column not in self._scans:
            cells = self.cells[column]
            if self.is_text(column):
                self._scans[column] = scan(cells)
            else:
                exact = np.result_type(cells.type.to_pandas_dtype(), np.float32)
                floats = cells.cast(pa.from_numpy_dtype(exact), safe=False)
                values = floats.to_numpy(zero_copy_only=False)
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
        values = numerals.values.astype(np.float64)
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


def uniquely_named(columns: list[tuple[str, pa.Array]], notes: list[Words]) -> dict[str, pa.Array]:
    names = numbered_apart(name for name, _ in columns)
    pairs = list(zip(names, columns, strict=True))
    if renamed := [quoted(unique) for unique, (name, _) in pairs if unique != name]:
        notes.append(f"Column names that occur again were numbered: {listing(renamed)}.")
    return {unique: cells for unique, (_, cells) in pairs}
