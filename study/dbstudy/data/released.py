"""Finding the points of work that the first release saved, where a file is now read differently."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.dataset import Dataset
from dbstudy.data.options import ReadOptions
from dbstudy.data.row_ids import POSITION_IDS
from dbstudy.data.sources import read_dataset
from dbstudy.errors import UserError

_MOST_HEADER_ROWS = 3


def read_as_released(source: str | Path, options: ReadOptions) -> Dataset | None:
    """The data set that the first release made of this source, if it could read it.

    Its digest shows whether saved work was done on this very file.
    """
    if options.transpose:
        return None
    try:
        return read_dataset(source, replace(options, as_released=True, metadata=None))
    except UserError:
        return None


def matching_points(earlier: Dataset, dataset: Dataset) -> NDArray[np.intp]:
    """For each point of `dataset`, the same point in another reading of its source, or -1."""
    before, now = _row_keys(earlier, dataset), _row_keys(dataset, earlier)
    if before is None or now is None:
        return np.full(len(dataset), -1, dtype=np.intp)
    point_of = {key: point for point, key in enumerate(before[earlier.rows].tolist())}
    return np.array([point_of.get(key, -1) for key in now[dataset.rows].tolist()], dtype=np.intp)


def _row_keys(dataset: Dataset, other: Dataset) -> np.ndarray | None:
    """What marks a row of the source in both readings: its line, its file name, or its position."""
    if dataset.source_lines is not None and other.source_lines is not None:
        return dataset.source_lines
    has_same_ids = dataset.id_name == other.id_name and dataset.id_name not in POSITION_IDS
    if has_same_ids and len(dataset.source_ids) != len(other.source_ids):
        return dataset.source_ids
    if abs(len(dataset.source_ids) - len(other.source_ids)) > _MOST_HEADER_ROWS:
        return None  # the rows were other things, such as the entries of a sparse matrix
    # A first line that was taken for a header is the usual reason for a row fewer.
    return np.arange(-len(dataset.source_ids), 0)
