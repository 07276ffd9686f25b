"""Which columns of a table are its IDs, its labels and its layout."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import partial

import numpy as np

from dbstudy.data.names import find_name, matching_names, name_key
from dbstudy.data.options import ReadOptions
from dbstudy.data.tables import cautions, labels
from dbstudy.data.tables.annotations import is_readable
from dbstudy.data.tables.identifiers import find_id_column, is_unique
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import quoted, set_by
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words

NUMBERED_FROM_ONE = (
    "IDs: the rows are numbered from 1" + Advice(" (", Option("id"), " chooses a column)") + "."
)
_IS_AXIS = re.compile(r"x?(umap|tsne|pacmap|phate|mds)(\[\d\]|\d|[xyz]|)").fullmatch
_LONGEST_SHOWN_LIST = 4


class Roles:
    """What `options` do not name is looked for, if it is needed."""

    def __init__(
        self,
        table: Table,
        options: ReadOptions,
        needs_id: bool,
        needs_label: bool = True,
        needs_layout: bool = True,
    ) -> None:
        self._table, self._options = table, options
        self.cautions: list[Words] = []
        self.id = table.require(options.id_column, "id") if options.id_column else None
        self.label = table.require(options.label_column, "label") if options.label_column else None
        self.projection = [table.require(name, "xy") for name in options.projection_columns or ()]
        for column in self.projection:
            require_numbers(table, column, "xy")
        self.ignored = self._matching(options.ignore, "ignore")
        ignored = set(self.ignored)
        self.chosen = [
            name for name in self._matching(options.features, "features") if name not in ignored
        ]
        self._taken = {*self.projection, *ignored, *self.chosen}
        self._listed = {part for parts in table.vectors.values() for part in parts}

        if needs_label and not self.label:
            self.label = self._named_label()
        if needs_id and not self.id:
            self.id = self._found_id()
        if needs_label and not self.label:
            self.label = self._likeliest_label()
        self.layouts = [] if options.as_released else self._stored_layouts()
        if needs_layout and not self.projection and not options.projection_file:
            self.projection = next((axes[:2] for axes in self.layouts if self._is_full(axes)), [])

    @property
    def free(self) -> list[str]:
        """The columns that have no role yet."""
        taken = {self.id, self.label, *self._taken}
        return [column for column in self._table.columns if column not in taken]

    def shown(self, columns: Iterable[str]) -> list[str]:
        """Those of the columns that are worth offering as annotations."""
        table = self._table
        lists = [parts for parts in table.vectors.values() if len(parts) > _LONGEST_SHOWN_LIST]
        hidden = {part for parts in lists for part in parts}
        if self.id and self.id != self.label and not is_readable(table, self.id):
            hidden.add(self.id)
        return [column for column in columns if column not in hidden]

    def explained(self, with_id: bool) -> list[Words]:
        notes = list(self.cautions)
        if with_id:
            notes.append(
                f"IDs: column {quoted(self.id)}" + set_by("id") + "."
                if self.id
                else NUMBERED_FROM_ONE
            )
        if self.label:
            notes.append(f"Labels: column {quoted(self.label)}" + set_by("label") + ".")
        if self.projection:
            notes.append(f"Projection: columns {' and '.join(map(quoted, self.projection))}.")
        return notes

    def _matching(self, names: tuple[str, ...], option: str) -> list[str]:
        """The name of a column of lists stands for all of their places."""
        table, found = self._table, []
        for name in names:
            vector = find_name(table.name, table.vectors, name)
            found += (
                table.vectors[vector]
                if vector
                else matching_names(table.name, table.cells, [name], option)
            )
        return list(dict.fromkeys(found))

    def _candidates(self) -> list[str]:
        return [column for column in self.free if column not in self._listed]

    def _named_label(self) -> str | None:
        table, free = self._table, self._candidates()
        declared = [column for column in free if table.declared.get(column) == "label"]
        named = filter(partial(labels.is_named_label, table), free)
        if not self._options.as_released:
            named = filter(lambda column: not labels.names_each_row(table, column), named)
        return next(iter([*declared, *named]), None)

    def _found_id(self) -> str | None:
        table, free = self._table, self._candidates()
        if not self._options.as_released:
            free = [
                column
                for column in free
                if not labels.is_category(table, column) or is_unique(table, column)
            ]
        column = find_id_column(table, free, self._options.as_released)
        if column and not self._options.features and not labels.is_label_name(column):
            self.cautions += cautions.measurement_as_id(table, column)
        return column

    def _likeliest_label(self) -> str | None:
        table, free = self._table, self._candidates()
        texts = [column for column in free if labels.holds_classes(table, column)]
        if self._options.as_released:
            return next(iter(texts), None)
        found = [column for column in free if labels.is_clustering(table, column)]
        declared = [column for column in free if table.declared.get(column) == "category"]
        lone = free if len(table.columns) == 1 else []
        ranking = [
            *(column for column in found if not table.numerals(column).mostly_numbers),
            *texts,
            *found,
            *(column for column in declared + lone if labels.could_be_classes(table, column)),
        ]
        return next(iter(ranking), None)

    def _stored_layouts(self) -> list[list[str]]:
        """Pairs and triples of columns such as UMAP_0 and UMAP_1."""
        methods = defaultdict(list)
        for column in self.free:
            axis = _IS_AXIS(name_key(column).replace(".", ""))
            if axis and self._table.numerals(column).mostly_numbers:
                methods[axis[1]].append(column)
        return [sorted(axes, key=name_key) for axes in methods.values() if len(axes) in (2, 3)]

    def _is_full(self, axes: list[str]) -> bool:
        """A layout that nobody asked for must not cost any rows."""
        return all(np.isfinite(self._table.numerals(axis).values).all() for axis in axes[:2])


def require_numbers(table: Table, column: str, option: str) -> None:
    if np.isnan(table.numerals(column).values).all() and not labels.is_boolean(table, column):
        raise UserError(
            f"{table.name}: column {quoted(column)} has no numbers (it starts with "
            f"{quoted(table.text(column)[0])}). Choose a column of numbers.",
            option=option,
        )
