"""`labels.csv`: each row of the source with its brush, under the user's own ID."""

import hashlib
from collections.abc import Sequence
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd

from dbstudy.data.csv_export import csv_bytes
from dbstudy.data.dataset import Dataset
from dbstudy.explore.history import unpack_labels
from dbstudy.explore.work import Brushwork

_OWN_COLUMNS = ("brush", "brush_name", "status", "label")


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


def note_as_written(path: Path) -> None:
    """So that it is known to be unedited, also where other options would now write another."""
    _checksum_file(path).write_bytes(_checksum(path.read_bytes()))


def _checksum_file(path: Path) -> Path:
    return path.with_name(f".{path.name}.sha256")


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode("ascii")


def copy_if_edited(path: Path, dataset: Dataset, saved: Brushwork) -> Path | None:
    """Keep a labels.csv that may hold the user's own changes, before it is written again."""
    if saved.is_untouched or not path.exists():
        return None
    found, noted = path.read_bytes(), _checksum_file(path)
    if noted.exists() and noted.read_bytes() == _checksum(found):
        return None
    labels = unpack_labels(saved.steps[saved.position])
    if found == csv_bytes(label_table(dataset, labels, saved.names)):
        return None
    copies = (path.with_stem(f"{path.stem}-previous-{number}") for number in count(1))
    copy = next(copy for copy in copies if not copy.exists())
    copy.write_bytes(found)
    return copy
