"""Giving each column of a table its role: ID, label, projection, feature, or set aside."""

import re
from collections import Counter
from collections.abc import Mapping
from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData, as_text, square_images
from dbstudy.data.tables import cautions
from dbstudy.data.tables.identifiers import find_id_column, identifier_reason, is_whole
from dbstudy.data.tables.table import Table, name_key
from dbstudy.data.wording import count, listing, quoted, set_by
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words, joined

_LABEL_NAMES = {"label", "labels", "class", "target", "category", "cluster", "group", "digit"}
_MOST_CLASSES = 20
# This many columns with one name and a number each are pixels or an embedding.
_VECTOR_COLUMNS = 32


def from_table(
    table: Table, options: ReadOptions, index: tuple[str, NDArray[np.object_]] | None = None
) -> RawData:
    """`index` gives the name and the values of IDs that are not among the columns."""
    roles = _Roles(table, options, needs_id=index is None)
    if roles.id:
        index = roles.id, table.text(roles.id)
    id_name, ids = index or ("row", as_text(range(1, len(table) + 1)))
    check_size(table.name, len(table), len(roles.features), options.sample)
    values = np.empty((len(table), len(roles.features)), order="F")
    for position, column in enumerate(roles.features):
        values[:, position] = _numbers(table, column, roles.notes)
    projection = None
    if roles.projection:
        axes = [_numbers(table, column, roles.notes) for column in roles.projection]
        projection = np.column_stack(axes)
    is_vector = _is_vector(roles.features)
    roles.notes += cautions.subtotals(table)
    if not is_vector:
        roles.notes += cautions.missing_codes(roles.features, values)
    shown = [column for column in table.columns if column not in roles.used and column != roles.id]
    return RawData(
        name=table.name,
        values=values,
        feature_names=tuple(roles.features),
        id_name=id_name,
        ids=ids,
        labels=table.text(roles.label).astype(str) if roles.label else None,
        images=square_images(values) if is_vector else None,
        projection=projection,
        extras={column: table.text(column) for column in shown[:_VECTOR_COLUMNS]},
        is_table=not is_vector,
        notes=list(dict.fromkeys(table.notes + roles.notes)),
        lines=table.lines if roles.needs_id else None,
        line_unit=table.unit,
    )


class _Roles:
    def __init__(self, table: Table, options: ReadOptions, needs_id: bool) -> None:
        self._table = table
        self.needs_id = needs_id
        self.notes: list[Words] = []
        self.id = table.require(options.id_column, "id") if options.id_column else None
        self.label = table.require(options.label_column, "label") if options.label_column else None
        self.projection = [table.require(name, "xy") for name in options.projection_columns or ()]
        ignored = dict.fromkeys(self._matching(options.ignore, "ignore"), Option("ignore"))
        chosen = [
            column
            for column in self._matching(options.features, "features")
            if column not in ignored
        ]
        for column in self.projection + chosen:
            self._require_numbers(column, "xy" if column in self.projection else "features")

        taken = {self.id, self.label, *self.projection, *ignored, *chosen}
        free = [column for column in table.columns if column not in taken]
        self.label = self.label or next(filter(self._is_named_label, free), None)
        if needs_id and not self.id:
            self.id = find_id_column(table, [column for column in free if column != self.label])
            if self.id and not options.features:
                self.notes += cautions.measurement_as_id(self._table, self.id)
        free = [column for column in free if column not in (self.id, self.label)]
        self.label = self.label or next(filter(self._holds_classes, free), None)
        free = [column for column in free if column != self.label]

        aside: Mapping[str, Words]
        if options.features:
            self.features, aside = chosen, dict.fromkeys(free, "not in " + Option("features"))
        else:
            self.features, aside = self._select_features(free)
        self._explain({**ignored, **aside})
        if not self.features and self.projection:
            self.features = self.projection
            self.notes.append("There are no other features, so the projection's columns are used.")
        if not self.features:
            remedy = (
                "Correct the file"
                + Advice(", or name the columns to use with ", Option("features"))
                + "."
            )
            problem = f"{table.name} has no column of numbers to use as a feature."
            raise UserError(joined(" ", [problem, *table.notes, *self.notes, remedy]))
        self.used = set(self.features)

    def _matching(self, names: tuple[str, ...], option: str) -> list[str]:
        columns = []
        for name in names:
            pattern = name_key(name).replace("[", "[[]")
            everything = self._table.columns if "*" in name else ()
            matches = [column for column in everything if fnmatchcase(name_key(column), pattern)]
            columns += matches or [self._table.require(name, option)]
        return list(dict.fromkeys(columns))

    def _require_numbers(self, column: str, option: str) -> None:
        table = self._table
        if np.isnan(table.numerals(column).values).all() and not _is_boolean(table, column):
            raise UserError(
                f"{table.name}: column {quoted(column)} has no numbers (it starts with "
                f"{quoted(table.text(column)[0])}). Choose a column of numbers.",
                option=option,
            )

    def _is_named_label(self, column: str) -> bool:
        if name_key(column) not in _LABEL_NAMES:
            return False
        values = self._table.numerals(column).values
        return is_whole(values[np.isfinite(values)])

    def _holds_classes(self, column: str) -> bool:
        table = self._table
        if table.numerals(column).mostly_numbers or _is_boolean(table, column):
            return False
        return 2 <= len(table.cells[column].unique()) <= min(_MOST_CLASSES, len(table) * 0.6)

    def _select_features(self, columns: list[str]) -> tuple[list[str], dict[str, str]]:
        # An image's corner pixels are constant, but the image needs them.
        keep_constant = _is_vector(columns)
        reasons = {column: self._reason_against(column, keep_constant) for column in columns}
        features = [column for column in columns if not reasons[column]]
        self.notes += cautions.ids_as_features(self._table, features)
        return features, {column: reason for column, reason in reasons.items() if reason}

    def _reason_against(self, column: str, keep_constant: bool) -> str | None:
        table = self._table
        numerals = table.numerals(column)
        known = numerals.values[np.isfinite(numerals.values)]
        if numerals.words.any() and not numerals.mostly_numbers:
            return None if _is_boolean(table, column) else _kind_of_text(table, column, len(known))
        if not len(known):
            return "empty"
        if len(known) < len(table) / 2:
            return f"numbers in only {len(known):,} of {len(table):,} rows"
        if known.min() == known.max() and not keep_constant:
            return "constant"
        return identifier_reason(table, column)

    def _explain(self, aside: dict[str, Words]) -> None:
        if self.id:
            self.notes.append(f"IDs: column {quoted(self.id)}" + set_by("id") + ".")
        elif self.needs_id:
            self.notes.append(
                "IDs: the rows are numbered from 1"
                + Advice(" (", Option("id"), " chooses a column)")
                + "."
            )
        if self.label:
            self.notes.append(f"Labels: column {quoted(self.label)}" + set_by("label") + ".")
        if self.projection:
            self.notes.append(f"Projection: columns {' and '.join(map(quoted, self.projection))}.")
        for reason in dict.fromkeys(aside.values()):
            columns = [quoted(column) for column in aside if aside[column] == reason]
            self.notes.append(f"Set aside {listing(columns, 20)}: " + reason + ".")


def _kind_of_text(table: Table, column: str, numbers: int) -> str:
    example = table.cells[column][int(table.numerals(column).words.argmax())].as_py()
    if re.match(r"\d{1,4}([-/.])\d\d?\1\d{1,4}\b|\d\d?:\d\d\b", example):
        return "dates or times"
    if re.fullmatch(r"[+-]?[\d.,]*\d ?[^\d\s]{1,6}", example):
        return f"text such as {quoted(example)} (remove the unit to make it a feature)"
    return f"text, with only {count(numbers, 'number')}" if numbers else "text"


def _is_vector(columns: list[str]) -> bool:
    stems = Counter(re.sub(r"\d+", "#", column) for column in columns if re.search(r"\d", column))
    return max(stems.values(), default=0) >= max(_VECTOR_COLUMNS, 0.9 * len(columns))


def _is_boolean(table: Table, column: str) -> bool:
    cells = table.cells[column]
    if not pa.types.is_large_string(cells.type):
        return False
    return set(pc.utf8_lower(cells).unique()[:4].to_pylist()) - {""} == {"true", "false"}


def _numbers(table: Table, column: str, notes: list[Words]) -> NDArray[np.float64]:
    words = np.flatnonzero(table.numerals(column).words)
    if not len(words):
        return table.parse(column)
    text = table.text(column)
    if _is_boolean(table, column):
        notes.append(f"Read true as 1 and false as 0 in {quoted(column)}.")
        return np.array([{"true": 1, "false": 0}.get(cell.lower(), np.nan) for cell in text])
    examples = (f"{quoted(text[row])} on {table.unit} {table.lines[row]}" for row in words[:3])
    notes.append(
        f"Took {count(len(words), 'cell')} of {quoted(column)} as blank for not being a number: "
        f"{', '.join(examples)}."
    )
    return table.parse(column)
