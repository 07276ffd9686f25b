"""A table of finished text, which the page, LaTeX and the terminal each set in their own way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

STATISTIC_HEADING = re.compile(r"(?<!\S)(df|[FMnptW]|Mdn|SD)(?!\S)")
"""The symbols in a table's header that APA style sets in italics."""


@dataclass(frozen=True)
class TextTable:
    name: str
    """Only letters, digits and underscores."""
    caption: str
    header: list[str]
    rows: list[list[str]]
    text_columns: int = 1
    """So many columns are aligned left; the rest hold numbers."""
    note: str = ""
    significant: list[bool] = field(default_factory=list)
    widths: tuple[float, ...] = ()
    """For a table of prose: each column's share of the line."""


def reasons(notes: Iterable[tuple[str, str]]) -> str:
    """A footnote that gives each reason for "not estimable" once, after the rows it concerns."""
    places: dict[str, list[str]] = {}
    for place, note in notes:
        if "not estimable" in note:
            places.setdefault(note, []).append(place)
    return "".join(f" {'; '.join(dict.fromkeys(where))}: {note}." for note, where in places.items())
