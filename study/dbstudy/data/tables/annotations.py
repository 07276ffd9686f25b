"""The columns that are not features, as numbers, categories or text."""

from collections.abc import Iterable
from contextlib import suppress

from dbstudy.data.annotation import Annotation
from dbstudy.data.names import name_key
from dbstudy.data.tables.identifiers import RISING, identifier_reason
from dbstudy.data.tables.labels import MOST_CATEGORIES, is_category
from dbstudy.data.tables.table import Table
from dbstudy.errors import UserError

_TEXT_NAMES = {"text", "sentence", "title", "content", "document", "word", "token", "label"}
_JUDGED_CELLS = 200


def annotations_of(
    table: Table, columns: Iterable[str], label: str | None = None
) -> dict[str, Annotation]:
    return {column: _annotation(table, column, column == label) for column in columns}


def _annotation(table: Table, column: str, is_label: bool) -> Annotation:
    if is_label or is_category(table, column):
        return Annotation("category", table.text(column))
    if table.numerals(column).mostly_numbers and identifier_reason(table, column) in (None, RISING):
        with suppress(UserError):  # Numbers that can be read in two ways are shown as written.
            return Annotation("number", table.parse(column))
    distinct = table.distinct(column)
    recurs = distinct <= min(MOST_CATEGORIES, len(table) * 0.6) or distinct <= len(table) / 20
    return Annotation("category" if recurs else "text", table.text(column))


def text_column(annotations: dict[str, Annotation]) -> str | None:
    """The column that is named as the text, or else the one with the most words."""
    scores = {}
    for name, annotation in annotations.items():
        if annotation.kind != "number":
            cells = annotation.values[:: 1 + len(annotation.values) // _JUDGED_CELLS]
            words = sum(word[0].isalpha() for cell in cells for word in cell.split()) / len(cells)
            is_named = annotation.kind == "text" and name_key(name) in _TEXT_NAMES and words > 0
            if is_named or words > (1.5 if annotation.kind == "text" else 5):
                scores[name] = (is_named and words > 1.5, words)
    return max(scores, key=scores.__getitem__, default=None)


def is_readable(table: Table, column: str) -> bool:
    """Whether a column of IDs is worth reading too, as words and sentences are."""
    first = Annotation("text", table.cells[column][:_JUDGED_CELLS].to_numpy(zero_copy_only=False))
    return table.is_text(column) and text_column({column: first}) is not None
