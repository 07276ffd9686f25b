"""A data set ready for brushing, which remembers where each of its points came from."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dbstudy.data.annotation import Annotation
from dbstudy.data.limits import check_size
from dbstudy.data.matrices import Matrix, column_of, dense, is_sparse
from dbstudy.data.names import find_name, require_name
from dbstudy.messages import Words

# What became of a row of the source.
KEPT = "kept"
NOT_SAMPLED = "not_sampled"
DROPPED = "dropped"


@dataclass(frozen=True, eq=False)
class Dataset:
    """`source_ids` and `row_status` have an entry per row of the source; other arrays per point.

    Points are the rows that were kept, in the source's order. IDs and labels are text.
    """

    name: str
    features: Matrix
    """The multidimensional space: finite, and scaled so that Euclidean distance is the metric.

    Unscaled bytes stay bytes, so convert them before any arithmetic. Unscaled features may be
    the very array in `values`, so neither is ever written to.
    """
    values: Matrix
    """The same columns in their own units, for display."""
    feature_names: tuple[str, ...]
    id_name: str
    source_ids: NDArray[np.object_]
    row_status: NDArray[np.object_]
    labels: NDArray[np.str_] | None = None
    images: NDArray[np.uint8] | None = None
    """Shaped (points, height, width), or (points, height, width, 3) for colour."""
    projection: NDArray[np.float64] | None = None
    annotations: dict[str, Annotation] = field(default_factory=dict)
    """Every column that is not a feature, the labels among them."""
    label_name: str | None = None
    text_name: str | None = None
    """The annotation that says in words what each point is, if one does."""
    is_table: bool = False
    """Whether the features are attributes that mean something one by one, unlike pixels."""
    notes: tuple[Words, ...] = ()
    """How the source was read, in sentences."""
    source_lines: NDArray[np.int64] | None = None
    """Where each row of the source is in its file."""
    own_ids: NDArray[np.object_] | None = None
    """With metadata, the `source_ids` that there would be without it. Saved work goes by these."""

    def __len__(self) -> int:
        return int(self.features.shape[0])

    @property
    def is_sparse(self) -> bool:
        return is_sparse(self.features)

    @property
    def texts(self) -> NDArray[np.object_] | None:
        return self.annotations[self.text_name].values if self.text_name else None

    @cached_property
    def rows(self) -> NDArray[np.intp]:
        """Each point's position in the source, counted from 0."""
        return np.flatnonzero(self.row_status == KEPT)

    @cached_property
    def ids(self) -> NDArray[np.object_]:
        return self.source_ids[self.rows]

    def annotation(self, name: str, option: str | None = None) -> Annotation:
        """Any column by the name that a user typed, be it an annotation or a feature."""
        column = find_name(self.name, self.annotations, name) or require_name(
            self.name, dict.fromkeys([*self.annotations, *self.feature_names]), name, option
        )
        if column in self.annotations:
            return self.annotations[column]
        values = column_of(self.values, self.feature_names.index(column))
        return Annotation("number", values.astype(np.float64))

    def dense_features(self) -> NDArray[np.number]:
        check_size(self.name, len(self), len(self.feature_names), None)
        return dense(self.features)

    def per_source_row(self, per_point: ArrayLike, fill: Any) -> NDArray[Any]:
        """Spread one value per point over the source's rows, with `fill` for rows left out."""
        per_point = np.asarray(per_point)
        is_text = per_point.dtype.kind in "US" or isinstance(fill, str) or fill is None
        dtype = object if is_text else np.result_type(per_point, np.asarray(fill))
        spread = np.empty(len(self.row_status), dtype=dtype)
        spread.fill(fill)
        spread[self.rows] = per_point
        return spread
