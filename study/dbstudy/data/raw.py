"""What every reader hands over: a source as found, before rows are chosen and scaled."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.messages import Words


@dataclass(eq=False)
class RawData:
    """Arrays have one entry per row. Blank cells are NaN."""

    name: str
    values: NDArray[Any]
    feature_names: tuple[str, ...]
    id_name: str
    ids: NDArray[np.object_]
    labels: NDArray[np.str_] | None = None
    images: NDArray[np.uint8] | None = None
    projection: NDArray[np.float64] | None = None
    extras: dict[str, NDArray[np.object_]] = field(default_factory=dict)
    is_table: bool = False
    notes: list[Words] = field(default_factory=list)
    lines: NDArray[np.int64] | None = None
    """Where each row is in a table's file."""
    line_unit: str = "line"
    row_status: NDArray[np.object_] | None = None
    """Set by a reader that skipped rows. `ids` then covers them too, and no other array does."""


def as_text(items: Iterable[object]) -> NDArray[np.object_]:
    return np.array([str(item) for item in items], dtype=object)


def square_images(values: NDArray[Any]) -> NDArray[np.uint8] | None:
    """Rows as images, if they look like flattened ones: 64, 81, 100 ... bytes each."""
    side = math.isqrt(values.shape[1])
    if (
        side < 8
        or side * side != values.shape[1]
        or not (values.min() >= 0 and 16 <= values.max() <= 255)
    ):
        return None
    pixels = values.astype(np.uint8)
    if not np.array_equal(pixels, values):
        return None
    # Some sets use few levels; scikit-learn's digits run from 0 to 16.
    return (pixels * (255 // pixels.max())).reshape(-1, side, side)


def from_pixels(name: str, images: NDArray[np.uint8], labels: NDArray[Any] | None) -> RawData:
    """Images whose pixels are the features, identified by their position."""
    values = images.reshape(len(images), -1)
    return RawData(
        name=name,
        values=values,
        feature_names=tuple(f"pixel {number}" for number in range(values.shape[1])),
        id_name="index",
        ids=as_text(range(len(images))),
        labels=None if labels is None else np.array(labels.tolist(), dtype=str),
        images=images,
    )
