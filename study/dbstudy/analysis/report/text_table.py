"""A table of finished text, which the page, LaTeX and the terminal each set in their own way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from dbstudy.analysis.stats.estimability import is_obstacle

STATISTIC_HEADING = re.compile(r"(?<!\S)(df|[FMdnprtW]|Mdn|SD)(?!\S)")
"""The symbols in a table's header that APA style sets in italics."""


@dataclass(frozen=True)
class TextTable:
    name: str
    caption: str
    header: list[str]
    rows: list[list[str]]
    text_columns: int = 1
    """So many columns are aligned left; the rest hold numbers."""
    note: str = ""
    significant: list[bool] = field(default_factory=list)
    widths: tuple[float, ...] = ()
    """For a table of prose: each column's share of the line."""
    grouped: bool = False
    """Whether the first cell is shown only where it changes."""

    @property
    def stem(self) -> str:
        return file_stem(self.name)

    @property
    def shown_rows(self) -> list[list[str]]:
        firsts = [None, *(row[0] for row in self.rows)]
        return [
            ["", *row[1:]] if self.grouped and row[0] == above else row
            for row, above in zip(self.rows, firsts, strict=False)
        ]


def file_stem(name: str) -> str:
    """Only letters, digits and underscores, whatever a user's columns are called."""
    return re.sub(r"\W+", "_", name).strip("_")


def reasons(notes: Iterable[tuple[str, str]]) -> str:
    """A footnote that gives each reason for "not estimable" once, after the rows it concerns."""
    places: dict[str, list[str]] = {}
    for place, note in notes:
        if is_obstacle(note):
            places.setdefault(note, []).append(place)
    return "".join(f" {'; '.join(dict.fromkeys(where))}: {note}." for note, where in places.items())
