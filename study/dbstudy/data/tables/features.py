"""Which columns of a table are its features, and why the others are set aside."""

import re
from collections import defaultdict

import numpy as np

from dbstudy.data.options import ReadOptions
from dbstudy.data.tables import cautions, labels
from dbstudy.data.tables.identifiers import identifier_reason
from dbstudy.data.tables.roles import Roles
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.vector_cells import is_vector_cell
from dbstudy.data.tables.vectors import is_mostly_numbered, vectors_among
from dbstudy.data.wording import count, listing, quoted
from dbstudy.messages import Advice, Option, Words

_CATEGORIES = "categories" + Advice(" (", Option("features"), " can add them)")


class FeatureChoice:
    def __init__(self, table: Table, roles: Roles, options: ReadOptions) -> None:
        self._table, self._as_released = table, options.as_released
        self.notes: list[Words] = []
        self._aside: dict[str, Words] = dict.fromkeys(roles.ignored, Option("ignore"))
        if options.features:
            self.columns = roles.chosen
            self._aside |= dict.fromkeys(roles.free, "not in " + Option("features"))
        else:
            self.columns = self._usable(roles)
        self.is_vector = is_mostly_numbered(self.columns)
        """Whether the features share one unit, as pixels and embeddings do."""
        if not options.as_released:
            self._prefer_vector(may_narrow=not options.features)
        if not options.features and not (self.is_vector and not options.as_released):
            self.notes[:0] = cautions.ids_as_features(table, self.columns)
        self._explain(roles)
        if not self.columns and roles.projection:
            self.columns = roles.projection
            self.notes.append("There are no other features, so the projection's columns are used.")

    def _usable(self, roles: Roles) -> list[str]:
        self._aside |= {axis: "coordinates" for axes in roles.layouts for axis in axes}
        free = [column for column in roles.free if column not in self._aside]
        listed = {part for parts in self._table.vectors.values() for part in parts}
        # An image's corner pixels are constant, but the image needs them.
        keep_constant = is_mostly_numbered(free)
        if not self._as_released:
            listed.update(self._pixels(free))
        for column in free:
            if column not in listed and (reason := self._reason_against(column, keep_constant)):
                self._aside[column] = reason
        return [column for column in free if column not in self._aside]

    def _pixels(self, columns: list[str]) -> list[str]:
        return [
            column
            for column in columns
            if re.match(r"pixel\W*_?\d", column, re.I)
            and self._table.numerals(column).mostly_numbers
        ]

    def _prefer_vector(self, may_narrow: bool) -> None:
        """A count or a date beside an embedding would outweigh it, or be lost in it."""
        vectors = vectors_among(self._table, self.columns)
        name, parts = next(iter(vectors.items()), ("", []))
        self.is_vector = bool(parts) and (may_narrow or len(parts) == len(self.columns))
        if self.is_vector and len(parts) < len(self.columns):
            others = set(self.columns) - set(parts)
            reason = f"the features are the vector {quoted(name)} alone" + Advice(
                " (", Option("features"), " chooses others)"
            )
            self._aside |= {column: reason for column in self.columns if column in others}
            self.columns = parts

    def _reason_against(self, column: str, keep_constant: bool) -> Words | None:
        table = self._table
        numerals = table.numerals(column)
        if table.declared.get(column) == "annotation":
            return "marked as not a feature"
        if not self._as_released and labels.is_category(table, column):
            return None if labels.is_boolean(table, column) else _CATEGORIES
        known = numerals.values[np.isfinite(numerals.values)]
        if numerals.words.any() and not numerals.mostly_numbers:
            return (
                None
                if labels.is_boolean(table, column)
                else _kind_of_text(table, column, len(known))
            )
        if not len(known):
            return "empty"
        if len(known) < len(table) / 2:
            return f"numbers in only {len(known):,} of {len(table):,} rows"
        if known.min() == known.max() and not keep_constant:
            return "constant"
        if not self._as_released and labels.is_named_label(table, column):
            return "named like a label or an ID"
        return identifier_reason(table, column)

    def _explain(self, roles: Roles) -> None:
        # A list that is set aside whole goes by its own name.
        whole = {
            part: name
            for name, parts in self._table.vectors.items()
            if all(part in self._aside for part in parts)
            for part in parts
        }
        by_reason: dict[Words, dict[str, None]] = defaultdict(dict)
        for column, reason in self._aside.items():
            if column not in roles.projection:
                by_reason[reason][quoted(whole.get(column, column))] = None
        for reason, columns in by_reason.items():
            self.notes.append(f"Set aside {listing(columns, 20)}: " + reason + ".")


def _kind_of_text(table: Table, column: str, numbers: int) -> Words:
    example = table.cells[column][int(table.numerals(column).words.argmax())].as_py()
    if re.match(r"\d{1,4}([-/.])\d\d?\1\d{1,4}\b|\d\d?:\d\d\b", example):
        return "dates or times"
    if re.fullmatch(r"[+-]?[\d.,]*\d ?[^\d\s]{1,6}", example):
        return f"text such as {quoted(example)} (remove the unit to make it a feature)"
    if is_vector_cell(example):
        return "lists that were not read as a vector (a vector has one length in every row)"
    if numbers:
        return f"text, with only {count(numbers, 'number')}"
    return _CATEGORIES if labels.holds_classes(table, column) and " " not in example else "text"
