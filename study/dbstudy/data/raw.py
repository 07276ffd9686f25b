"""What every reader hands over: a source as found, before rows are chosen and scaled."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.annotation import Annotation
from dbstudy.data.dataset import KEPT
from dbstudy.data.matrices import Matrix
from dbstudy.data.row_ids import RowIds, row_numbers
from dbstudy.messages import Words


@dataclass(eq=False)
class RawData:
    """Arrays have one entry per row. Blank cells are NaN."""

    name: str
    values: Matrix
    feature_names: tuple[str, ...]
    id_name: str
    ids: NDArray[np.object_]
    labels: NDArray[np.str_] | None = None
    images: NDArray[np.uint8] | None = None
    projection: NDArray[np.float64] | None = None
    annotations: dict[str, Annotation] = field(default_factory=dict)
    label_name: str | None = None
    text_name: str | None = None
    is_table: bool = False
    is_counts: bool = False
    """Whether the values are counts of molecules in single cells."""
    indicators: tuple[int, ...] = ()
    """The columns of 0 and 1 that stand for categories together, and so are not scaled apart."""
    is_borrowed: bool = False
    """Whether the arrays are a caller's or map a file, so that they could change."""
    notes: list[Words] = field(default_factory=list)
    lines: NDArray[np.int64] | None = None
    """Where each row is in a table's file."""
    line_unit: str = "line"
    row_status: NDArray[np.object_] | None = None
    """Set by a reader that skipped rows. `ids` then covers them too, and no other array does."""

    @property
    def row_ids(self) -> RowIds:
        return RowIds(self.name, self.id_name, self.ids)

    def held(self, per_id: NDArray[Any]) -> NDArray[Any]:
        """From an entry for each of `ids` to one for each row that the reader kept."""
        return per_id if self.row_status is None else per_id[self.row_status == KEPT]


def statuses(rows: int, status: str) -> NDArray[np.object_]:
    array = np.empty(rows, dtype=object)
    array.fill(status)  # np.full would make a string for each row.
    return array


def from_pixels(name: str, images: NDArray[Any], labels: NDArray[Any] | None) -> RawData:
    """Images whose pixels are the features, identified by their position."""
    values = images.reshape(len(images), -1)
    return RawData(
        name=name,
        values=values,
        feature_names=tuple(f"pixel {number}" for number in range(values.shape[1])),
        id_name="index",
        ids=row_numbers(len(images)),
        labels=None if labels is None else np.array(labels.tolist(), dtype=str),
        images=images,
    )
