"""What a simulated participant makes of the screen, from the frame and its own readings."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from dbstudy.brushing import Frame
from dbstudy.brushing.frame import rim_of

# Before reading: the target's expected share of the selection, or at a lens's rim, and elsewhere.
_TRUSTED, _UNKNOWN = 0.9, 0.25
# These count as so many readings.
_EXPECTATION_WEIGHT = 3.0
_PRIOR_WEIGHT = 0.5
_NEIGHBORS = 6
_TRUSTED_ODDS = 50.0
# In pixels: how far a reading carries, and how far apart a difference in colour or opacity feels.
_REACH = 35.0
_LOOK_DISTANCE = 40.0
# Across a lens, a small step means a large change in similarity.
_ACROSS_LENS = 4.0
_RING_WIDTH = 10.0
_PROMISING_WIDTH = 40.0


@dataclass(frozen=True)
class Percept:
    frame: Frame
    belief: np.ndarray
    """For each point, how likely it seems to be of the target class."""
    across: np.ndarray
    """Each point's distance beyond the lens's rim."""

    @property
    def positions(self) -> np.ndarray:
        return self.frame.positions

    @property
    def selected(self) -> np.ndarray:
        return selection_in(self.frame)

    def worth(self, selected: np.ndarray, caution: float = 1.0) -> float:
        """How good a selection seems: points right, less `caution` times the points wrong."""
        return float((1 + caution) * self.belief[selected].sum() - caution * selected.sum())

    def gains(self, *, erasing: bool = False, caution: float = 1.0) -> np.ndarray:
        """What covering each point would bring, a mistake counting `caution` times."""
        right = 1 - self.belief if erasing else self.belief
        return np.where(self.selected == erasing, right - caution * (1 - right), 0.0)


def selection_in(frame: Frame) -> np.ndarray:
    """While a probe is shown, the coloured points are only seeds."""
    return (frame.colors > 0) & all(outline.role != "probe" for outline in frame.outlines)


def beyond_rim(frame: Frame) -> np.ndarray:
    """Each point's distance from the lens's inner boundary: negative inside, 0 with no lens."""
    rim = rim_of(frame)
    if rim is None:
        return np.zeros(len(frame.positions))
    line = shapely.linestrings(np.vstack([rim, rim[:1]]))
    inside = shapely.contains_xy(line.convex_hull, *frame.positions.T)
    return shapely.distance(line, shapely.points(frame.positions)) * np.where(inside, -1, 1)


def interpret(frame: Frame, readings: np.ndarray) -> Percept:
    """Take an unread snippet to be like the read ones that lie near it and look like it."""
    read = np.flatnonzero(~np.isnan(readings))
    colored, across = frame.colors > 0, beyond_rim(frame)
    prior = _share_among_alike(colored, across, read, readings)
    targets, others = _PRIOR_WEIGHT * prior, _PRIOR_WEIGHT * (1 - prior)
    if read.size:
        looks = [_LOOK_DISTANCE * colored, _LOOK_DISTANCE * frame.opacity, _ACROSS_LENS * across]
        places = np.column_stack([frame.positions, *looks])
        ranks = range(1, min(_NEIGHBORS, read.size) + 1)
        distances, nearest = KDTree(places[read]).query(places, ranks)
        nearest = read[nearest]
        weights = np.exp(-0.5 * (distances / _REACH) ** 2)
        weights[nearest == np.arange(len(places))[:, None]] = 0
        targets += (weights * readings[nearest]).sum(axis=1)
        others += (weights * (1 - readings[nearest])).sum(axis=1)
    odds = targets / others
    odds[read] *= _TRUSTED_ODDS ** (2 * readings[read] - 1)
    return Percept(frame, odds / (1 + odds), across)


def _share_among_alike(
    colored: np.ndarray, across: np.ndarray, read: np.ndarray, readings: np.ndarray
) -> np.ndarray:
    """The target's share of the readings with the same colour and in the same ring of the lens."""
    rings = (np.abs(across) // _RING_WIDTH).astype(np.int64)
    groups = 2 * rings + colored
    size = groups.max() + 1
    targets = np.bincount(groups[read], readings[read], size)[groups]
    total = np.bincount(groups[read], minlength=size)[groups]
    at_rim = np.exp(-((across / _PROMISING_WIDTH) ** 2)) * across.any()
    expected = np.where(colored, _TRUSTED, _UNKNOWN + (_TRUSTED - _UNKNOWN) * at_rim)
    return (targets + _EXPECTATION_WEIGHT * expected) / (total + _EXPECTATION_WEIGHT)
