"""Brushes from a file: an earlier labels.csv, or any column of classes."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dbstudy.data.dataset import Dataset
from dbstudy.data.matching import match_any_ids
from dbstudy.data.names import natural_order
from dbstudy.data.options import ReadOptions
from dbstudy.data.row_ids import RowIds
from dbstudy.data.row_table import read_row_table, with_first_line
from dbstudy.data.tables.roles import Roles
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.explore.label_table import id_heading
from dbstudy.explore.work import BRUSH_COUNT
from dbstudy.messages import Advice, Option

_NO_CLASS = ("", "-1", "-1.0", "NA", "nan", "NaN")
"""DBSCAN and its relatives mark noise with -1."""


@dataclass(frozen=True)
class ImportedLabels:
    labels: np.ndarray
    names: tuple[str, ...]
    """Empty for a brush that the file does not name."""
    note: str


def import_labels(path: Path, dataset: Dataset, column: str | None = None) -> ImportedLabels:
    table = with_first_line(read_row_table(path), len(dataset.source_ids))
    heading = id_heading(dataset) if table.find(id_heading(dataset)) else dataset.id_name
    ours = RowIds(dataset.name, heading, dataset.source_ids)
    match = match_any_ids(ours, dataset.annotations, table)
    column = table.require(column, "import_column") if column else _class_column(table, match.key)
    if column == table.find("brush") and not _has_only_words(table, column):
        _check_positions(ours, table)
        brushes, names = _numbered_brushes(table, column)
        left_out = ""
    else:
        brushes, names, left_out = _brushes_of_classes(table, column)
    labels = np.where(match.rows >= 0, brushes[match.rows], 0)[dataset.rows].astype(np.int8)
    return ImportedLabels(
        labels,
        tuple(names.get(number, "") for number in range(1, BRUSH_COUNT + 1)),
        f"Imported {np.count_nonzero(labels):,} of the {np.count_nonzero(brushes):,} brushed rows "
        f"in column {quoted(column)} of {path}, {match.how}.{left_out} Undo takes them back.",
    )


def _class_column(table: Table, key: str | None) -> str:
    others = [column for column in table.columns if column != key]
    found = table.find("brush") or (others[0] if len(others) == 1 else None)
    if found := found or Roles(table, ReadOptions(id_column=key), needs_id=False).label:
        return found
    raise UserError(
        f"{table.name} has no column called 'brush', and no other that looks like classes. "
        f"Its columns are {listing(map(quoted, table.columns), 30)}."
        + Advice(" Choose one with ", Option("import_column"), "."),
        option="import_column",
    )


def _has_only_words(table: Table, column: str) -> bool:
    """An exported .h5ad has the brushes' names under `brush`, where labels.csv has numbers."""
    numerals = table.numerals(column)
    is_named = numerals.words.any() and np.isnan(numerals.values).all()
    return bool(is_named) or column in table.declared


def _check_positions(ours: RowIds, table: Table) -> None:
    """labels.csv lists every row, so another length means that the data has changed."""
    if ours.is_numbered and len(table) != len(ours.ids):
        raise UserError(
            f"{table.name} has {len(table):,} rows and {ours.source} {len(ours.ids):,}. Rows "
            f"are known only by their position ({quoted(ours.heading)}), so the brushes could "
            "land on the wrong ones. Make the two files' rows correspond"
            + Advice(", or use ", Option("id"))
            + "."
        )


def _numbered_brushes(table: Table, column: str) -> tuple[np.ndarray, dict[int, str]]:
    numbers = np.nan_to_num(table.numbers(column), posinf=-1)
    wrong = np.flatnonzero(~np.isin(numbers, range(BRUSH_COUNT + 1)))
    if len(wrong):
        raise UserError(
            f"{table.place(wrong[0])}: a brush must be a whole number from 0 to {BRUSH_COUNT}, "
            "or empty. Correct the cell."
        )
    brushes, named = numbers.astype(int), table.find("brush_name")
    return brushes, dict(zip(brushes.tolist(), table.text(named), strict=True)) if named else {}


def _brushes_of_classes(table: Table, column: str) -> tuple[np.ndarray, dict[int, str], str]:
    """With a sentence on the classes for which there was no brush left."""
    cells = table.text(column)
    sizes = Counter(cell for cell in cells if cell not in _NO_CLASS)
    if not sizes or len(sizes) > max(BRUSH_COUNT, len(cells) / 2):
        raise UserError(
            f"{table.name}: column {quoted(column)} has {len(sizes):,} different values, so it "
            "does not hold classes."
            + Advice(" Choose another with ", Option("import_column"), "."),
            option="import_column",
        )
    classes = sorted((name for name, _ in sizes.most_common(BRUSH_COUNT)), key=natural_order)
    number_of = {name: number for number, name in enumerate(classes, start=1)}
    left_out = f" Only the largest {len(classes)} of its {len(sizes):,} classes have a brush."
    return (
        np.array([number_of.get(cell, 0) for cell in cells]),
        dict(enumerate(classes, start=1)),
        left_out if len(sizes) > len(classes) else "",
    )
