"""What a simulated participant makes of the screen, from the frame and its own readings."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from dbstudy.brushing import Frame

_PRIOR, _PRIOR_WEIGHT = 1 / 3, 0.3
_NEIGHBORS = 6
_TRUSTED_ODDS = 50.0
# In pixels: how far a reading carries, and how far apart a difference in colour or opacity feels.
_REACH = 35.0
_LOOK_DISTANCE = 40.0


@dataclass(frozen=True)
class View:
    frame: Frame
    belief: np.ndarray
    """For each point, how likely it seems to be of the target class."""

    @property
    def positions(self) -> np.ndarray:
        return self.frame.positions

    @property
    def selected(self) -> np.ndarray:
        return selection_in(self.frame)

    def worth(self, selected: np.ndarray) -> float:
        """How good a selection seems: points right less points wrong."""
        return float(2 * self.belief[selected].sum() - selected.sum())

    def gains(self, *, erasing: bool = False, caution: float = 1.0) -> np.ndarray:
        """What covering each point would bring, a mistake counting `caution` times."""
        right = 1 - self.belief if erasing else self.belief
        return np.where(self.selected == erasing, right - caution * (1 - right), 0.0)


def selection_in(frame: Frame) -> np.ndarray:
    """While a probe is shown, the coloured points are only seeds."""
    return (frame.colors > 0) & all(outline.role != "probe" for outline in frame.outlines)


def interpret(frame: Frame, readings: np.ndarray) -> View:
    """Take an unread snippet to be like the read ones that lie near it and look like it."""
    read = np.flatnonzero(~np.isnan(readings))
    if not read.size:
        return View(frame, np.full(len(readings), _PRIOR))
    looks = _LOOK_DISTANCE * np.column_stack([frame.colors > 0, frame.opacity])
    places = np.hstack([frame.positions, looks])
    distances, nearest = KDTree(places[read]).query(
        places, range(1, min(_NEIGHBORS, read.size) + 1)
    )
    nearest = read[nearest]
    weights = np.exp(-0.5 * (distances / _REACH) ** 2) * (
        nearest != np.arange(len(places))[:, None]
    )
    targets = (weights * readings[nearest]).sum(axis=1)
    others = weights.sum(axis=1) - targets
    odds = (targets + _PRIOR * _PRIOR_WEIGHT) / (others + (1 - _PRIOR) * _PRIOR_WEIGHT)
    odds[read] *= _TRUSTED_ODDS ** (2 * readings[read] - 1)
    return View(frame, odds / (1 + odds))
