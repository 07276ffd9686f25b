"""A data set ready for brushing, which remembers where each of its points came from."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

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
    features: NDArray[np.number]
    """The multidimensional space: finite, and scaled so that Euclidean distance is the metric.

    Unscaled bytes stay bytes, so convert them before any arithmetic.
    """
    values: NDArray[Any]
    """The same columns in their own units, for display."""
    feature_names: tuple[str, ...]
    id_name: str
    source_ids: NDArray[np.object_]
    row_status: NDArray[np.object_]
    labels: NDArray[np.str_] | None = None
    images: NDArray[np.uint8] | None = None
    """Shaped (points, height, width), or (points, height, width, 3) for colour."""
    projection: NDArray[np.float64] | None = None
    extras: dict[str, NDArray[np.object_]] = field(default_factory=dict)
    """The text of the columns that are not features, for tooltips."""
    is_table: bool = False
    """Whether the features are attributes that mean something one by one, unlike pixels."""
    notes: tuple[Words, ...] = ()
    """How the source was read, in sentences."""

    def __len__(self) -> int:
        return len(self.features)

    @property
    def rows(self) -> NDArray[np.intp]:
        """Each point's position in the source, counted from 0."""
        return np.flatnonzero(self.row_status == KEPT)

    @property
    def ids(self) -> NDArray[np.object_]:
        return self.source_ids[self.rows]

    def per_source_row(self, per_point: ArrayLike, fill: Any) -> NDArray[Any]:
        """Spread one value per point over the source's rows, with `fill` for rows left out."""
        per_point = np.asarray(per_point)
        is_text = per_point.dtype.kind in "US" or isinstance(fill, str) or fill is None
        dtype = object if is_text else np.result_type(per_point, np.asarray(fill))
        spread = np.full(len(self.row_status), fill, dtype=dtype)
        spread[self.rows] = per_point
        return spread
