"""`labels.csv`: each row of the source with its brush, under the user's own ID."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd

from dbstudy.data.csv_export import csv_bytes
from dbstudy.data.dataset import Dataset
from dbstudy.data.formats import read_table
from dbstudy.data.wording import quoted
from dbstudy.errors import UserError
from dbstudy.explore.history import unpack_labels
from dbstudy.explore.work import BRUSH_COUNT, Brushwork
from dbstudy.messages import Advice, Option

_OWN_COLUMNS = ("brush", "brush_name", "status", "label")
_POSITION_IDS = ("row", "index")


def id_heading(dataset: Dataset) -> str:
    return f"source_{dataset.id_name}" if dataset.id_name in _OWN_COLUMNS else dataset.id_name


def label_table(dataset: Dataset, labels: np.ndarray, names: Sequence[str]) -> pd.DataFrame:
    """`brush` is 0 for a point in no brush, and empty for a row that was never shown."""
    columns = {
        id_heading(dataset): dataset.source_ids,
        "brush": pd.array(dataset.per_source_row(labels, np.nan), dtype="Int64"),
        "brush_name": dataset.per_source_row(np.array(["", *names], dtype=object)[labels], ""),
        "status": dataset.row_status,
    }
    if dataset.labels is not None:
        columns["label"] = dataset.per_source_row(dataset.labels, "")
    return pd.DataFrame(columns)


def copy_if_edited(path: Path, dataset: Dataset, saved: Brushwork) -> Path | None:
    """Keep a labels.csv that the saved brushes would not give, before it is written again."""
    if saved.is_untouched or not path.exists():
        return None
    found = path.read_bytes()
    labels = unpack_labels(saved.steps[saved.position])
    if found == csv_bytes(label_table(dataset, labels, saved.names)):
        return None
    copies = (path.with_stem(f"{path.stem}-previous-{number}") for number in count(1))
    copy = next(copy for copy in copies if not copy.exists())
    copy.write_bytes(found)
    return copy


@dataclass(frozen=True)
class ImportedLabels:
    labels: np.ndarray
    names: tuple[str, ...]
    """Empty for a brush that the file does not name."""
    note: str


def import_labels(path: Path, dataset: Dataset) -> ImportedLabels:
    """Take the brushes of an earlier labels.csv, matching its rows to the points by ID."""
    table = read_table(path, header=True)
    ids = table.text(table.require(id_heading(dataset)))
    numbers = np.nan_to_num(table.numbers(table.require("brush")), posinf=-1)
    wrong = np.flatnonzero(~np.isin(numbers, range(BRUSH_COUNT + 1)))
    if len(wrong):
        raise UserError(
            f"{table.place(wrong[0])}: a brush must be a whole number from 0 to {BRUSH_COUNT}, "
            "or empty. Correct the cell."
        )
    brushes = numbers.astype(np.int8)
    labels = _for_points(path, ids, brushes, dataset)
    name_column = table.find("brush_name")
    name_of = dict(zip(brushes, table.text(name_column), strict=True)) if name_column else {}
    return ImportedLabels(
        labels,
        tuple(name_of.get(number, "") for number in range(1, BRUSH_COUNT + 1)),
        f"Imported {np.count_nonzero(labels):,} of the {np.count_nonzero(brushes):,} brushed rows "
        f"in {path}, matched by {quoted(dataset.id_name)}. Undo takes them back.",
    )


def _for_points(path: Path, ids: np.ndarray, brushes: np.ndarray, dataset: Dataset) -> np.ndarray:
    if np.array_equal(ids, dataset.source_ids):
        return brushes[dataset.rows]
    if len(set(ids)) < len(ids) or len(set(dataset.ids)) < len(dataset):
        raise UserError(
            f"The rows of {path} cannot be matched to {dataset.name}, because their IDs differ "
            "and some occur twice. Use a column of unique IDs"
            + Advice(", with ", Option("id"))
            + "."
        )
    if dataset.id_name in _POSITION_IDS and len(ids) != len(dataset.source_ids):
        raise UserError(
            f"{path} has {len(ids):,} rows and {dataset.name} {len(dataset.source_ids):,}. Rows "
            f"are known only by their position ({quoted(dataset.id_name)}), so the brushes could "
            "land on the wrong ones. Make the two files' rows correspond"
            + Advice(", or use ", Option("id"))
            + "."
        )
    brush_of = dict(zip(ids, brushes, strict=True))
    return np.array([brush_of.get(name, 0) for name in dataset.ids], dtype=np.int8)
