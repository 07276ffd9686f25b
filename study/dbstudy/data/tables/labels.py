"""Telling classes from measurements and from free text."""

import re

import numpy as np
import pyarrow.compute as pc

from dbstudy.data.names import name_key
from dbstudy.data.tables.identifiers import is_whole
from dbstudy.data.tables.table import Table

MOST_CATEGORIES = 100
_MOST_UNNAMED_CLASSES = 20
_LABEL_NAMES = {"label", "labels", "class", "target", "category", "cluster", "group", "digit"}
_IS_CLUSTERING = re.compile(r".*(leiden|louvain|clusters?(id|label)?$|celltype|topic(id)?$).*")


def is_label_name(column: str) -> bool:
    return name_key(column) in _LABEL_NAMES


def is_named_label(table: Table, column: str) -> bool:
    return is_label_name(column) and _has_no_fractions(table, column)


def names_each_row(table: Table, column: str) -> bool:
    """In measurements of segmented images, `label` is each object's number."""
    return len(table) >= 8 and table.distinct(column) > max(0.9 * len(table), 2)


def is_clustering(table: Table, column: str) -> bool:
    is_named = is_label_name(column) or _IS_CLUSTERING.fullmatch(name_key(column))
    return bool(is_named) and _has_no_fractions(table, column) and _recurs(table, column)


def is_category(table: Table, column: str) -> bool:
    """Whether its values name kinds, even if they are numbers."""
    return table.declared.get(column) in ("label", "category") or is_clustering(table, column)


def holds_classes(table: Table, column: str) -> bool:
    """Text with a few recurring values."""
    if table.numerals(column).mostly_numbers or is_boolean(table, column):
        return False
    return _recurs(table, column, _MOST_UNNAMED_CLASSES)


def could_be_classes(table: Table, column: str) -> bool:
    return _has_no_fractions(table, column) and _recurs(table, column, MOST_CATEGORIES)


def is_boolean(table: Table, column: str) -> bool:
    if not table.is_text(column) or table.distinct(column) > 10:
        return False
    return set(pc.utf8_lower(table.cells[column].unique()).to_pylist()) - {""} == {"true", "false"}


def _recurs(table: Table, column: str, most: float = np.inf) -> bool:
    return 2 <= table.distinct(column) <= min(most, len(table) * 0.6)


def _has_no_fractions(table: Table, column: str) -> bool:
    values = table.numerals(column).values
    return is_whole(values[np.isfinite(values)])
