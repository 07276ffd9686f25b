"""What every reader hands over: a source as found, before rows are chosen and scaled."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray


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
    notes: list[str] = field(default_factory=list)
    lines: NDArray[np.int64] | None = None
    """Where each row is in a text file."""
    fates: NDArray[np.object_] | None = None
    """Set by a reader that skipped rows. `ids` then covers them too, and no other array does."""


def as_text(items: Iterable[object]) -> NDArray[np.object_]:
    return np.array([str(item) for item in items], dtype=object)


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
