"""Everything a technique works on."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from dbstudy.brushing.brushes import Brushes
from dbstudy.brushing.neighbors.neighborhood import Neighborhood
from dbstudy.brushing.settings import Settings

Inspection = Literal["none", "global", "both"]


def fit_to_canvas(
    projection: np.ndarray, settings: Settings, others: np.ndarray | None = None
) -> np.ndarray:
    """Centre a projection on the canvas, y upwards, with one scale for both axes.

    Given `others`, such as a map's outline, return those under the same mapping instead.
    """
    projection = np.asarray(projection, dtype=np.float64)
    low, high = projection.min(axis=0), projection.max(axis=0)
    scale = (settings.canvas_size - 2 * settings.snippet_size) / ((high - low).max() or 1.0)
    points = projection if others is None else others
    return np.ascontiguousarray(
        (points - (low + high) / 2) * (scale, -scale) + settings.canvas_size / 2
    )


@dataclass
class Scene:
    """`layout` is the projection in canvas coordinates; `neighborhood.data` is the MD space."""

    neighborhood: Neighborhood
    layout: np.ndarray
    settings: Settings = field(default_factory=Settings)
    inspection: Inspection = "both"
    brushes: Brushes = field(init=False)

    def __post_init__(self) -> None:
        self.layout = np.ascontiguousarray(self.layout, dtype=np.float64)
        self.brushes = Brushes(len(self.layout))
