"""Everything a technique works on."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from dbstudy.brushing.brushes import Brushes
from dbstudy.brushing.neighbors.neighborhood import Neighborhood
from dbstudy.brushing.settings import Settings

Inspection = Literal["none", "global", "both"]

_STRETCHED_SHARE = 0.7


def fit_to_canvas(
    projection: np.ndarray, settings: Settings, others: np.ndarray | None = None
) -> np.ndarray:
    """Centre a projection on the canvas, y upwards, and scale it as `settings.layout` says.

    Args:
        projection: n × 2 coordinates, in any unit.
        settings: Gives the canvas's size, and whether both axes share one scale.
        others: Points to map in its place, by the same mapping, such as a map's outline.

    Example:
        >>> fit_to_canvas([[0, 0], [2, 1]], Settings(layout="stretched")).round()
        array([[ 90., 510.],
               [510.,  90.]])
    """
    projection = np.asarray(projection, dtype=np.float64)
    low, high = projection.min(axis=0), projection.max(axis=0)
    scale: np.ndarray | float
    if settings.layout == "stretched":
        scale = _STRETCHED_SHARE * settings.canvas_size / np.where(high > low, high - low, 1.0)
    else:
        scale = (settings.canvas_size - 2 * settings.snippet_size) / ((high - low).max() or 1.0)
    points = projection if others is None else others
    return np.ascontiguousarray(
        (points - (low + high) / 2) * (scale * np.array([1, -1])) + settings.canvas_size / 2
    )


@dataclass
class Scene:
    """The points, the settings and the selection so far. It holds no classes.

    Args:
        neighborhood: Its `data` is the MD space.
        layout: The projection in canvas pixels (n × 2, y downwards), as from `fit_to_canvas`.
        settings: The study's, or the defaults.
        inspection: What opacity shows: "none", "global" or "both".

    Example:
        >>> data = np.random.default_rng(0).normal(size=(50, 4))
        >>> Scene(Neighborhood(data), fit_to_canvas(data[:, :2], Settings())).brushes.members.size
        0
    """

    neighborhood: Neighborhood
    layout: np.ndarray
    settings: Settings = field(default_factory=Settings)
    inspection: Inspection = "both"
    brushes: Brushes = field(init=False)

    def __post_init__(self) -> None:
        self.layout = np.ascontiguousarray(self.layout, dtype=np.float64)
        self.brushes = Brushes(len(self.layout))
