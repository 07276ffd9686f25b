"""A table's columns by their canonical names, and the rows that are wanted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from dbstudy.analysis.intake.canonical_names import column_name, level_key
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Option, Words


class Columns:
    """Gathers the notes on how the table was read."""

    def __init__(self, table: Table, notes: Iterable[Words] = ()) -> None:
        if not len(table):
            raise UserError(f"{table.name} has no trials. Add one row per trial below the header.")
        self.table, self.notes = table, list(notes)
        self.headings: dict[str, str] = {}
        for heading in table.columns[table.unnamed_first :]:
            if self.headings.setdefault(name := column_name(heading), heading) != heading:
                raise UserError(f"{table.name} has two columns named {quoted(name)}. Rename one.")

    def text(self, name: str) -> pd.Series:
        """Blank if there is no such column."""
        cells = self.table.text(self.headings[name]) if name in self.headings else ""
        return pd.Series(cells, range(len(self.table)), dtype=object)

    def find(self, *names: str) -> str | None:
        """The first of these that the table has."""
        bare = {name.replace("_", ""): name for name in self.headings}
        for name in map(column_name, names):
            if found := name if name in self.headings else bare.get(name.replace("_", "")):
                self.table.find(self.headings[found])  # refuses a heading that occurs twice
                return found
        return None

    def require(self, name: str, option: str) -> str:
        if found := self.find(name):
            return found
        raise self.lacks(f"column {quoted(name)}", "Correct " + Option(option) + ".", option)

    def lacks(self, what: str, remedy: Words, option: str | None = None) -> UserError:
        table = self.table
        opening = f"{table.name} has no {what}; it has {listing(self.headings.values(), 20)}. "
        return UserError(
            opening + remedy + (table.sheet_note and " " + table.sheet_note), option=option
        )

    def rows(self, kept: np.ndarray, note: Words) -> "Columns":
        cells = {heading: column.filter(kept) for heading, column in self.table.cells.items()}
        table = replace(self.table, cells=cells, lines=self.table.lines[kept])
        return Columns(table, [*self.notes, note])

    def where(self, wanted: Mapping[str, Sequence[str]]) -> "Columns":
        if not wanted:
            return self
        kept = np.ones(len(self.table), bool)
        for column, values in wanted.items():
            cells = self.text(self.require(column, "where"))
            kept &= cells.isin(
                [c for v in values for c in self._spelt(column, cells, v)]
            ).to_numpy()
        rule = " and ".join(f"{name} is {' or '.join(values)}" for name, values in wanted.items())
        if not kept.any():
            raise UserError(
                f"{self.table.name} has no row where {rule}. Correct " + Option("where") + ".",
                option="where",
            )
        return self.rows(kept, f"Kept {kept.sum():,} of {count(len(kept), 'row')}, where {rule}.")

    def _spelt(self, column: str, cells: pd.Series, value: str) -> list[str]:
        """The cells that mean `value`. A number that occurs as written means only itself."""
        present = list(cells.unique())
        if value in present and value.replace(".", "", 1).isdigit():
            return [value]
        if found := [cell for cell in present if level_key(cell) == level_key(value)]:
            return found
        raise UserError(
            f"{self.table.name} has no row where {column} is {quoted(value)}. Use "
            + Option("where")
            + f" with one of: {listing(map(quoted, present), 12)}.",
            option="where",
        )
