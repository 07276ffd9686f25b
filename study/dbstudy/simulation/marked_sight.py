"""Judging plain dots. Nothing here is given the true classes."""

import numpy as np
import shapely
from scipy.spatial.distance import cdist
from sklearn.cluster import HDBSCAN

from dbstudy.brushing import Frame, Settings
from dbstudy.simulation.percept import Percept, beyond_rim

_SURE, _DOUBTFUL = 0.97, 0.2
_LEAST_CLUMP = 25
# The target is one cluster of several, so clumps that hold more of the dots are a mixture.
_MOST_CLUMPED_SHARE = 0.6
# A dot of this closeness, as opacity or the lens shows it, is taken to belong. Closeness to a
# small selection is low even for its own cluster, so less is asked until it has this many dots.
_CLOSE, _GROWN = 0.3, 100
# A lens that holds fewer dots after this many looks is a poor start, and position counts again.
_LEAST_GROWTH, _MOST_SMALL_LOOKS = 10, 5


class MarkedSight:
    """Goes by the marked members of the target, by position and by opacity."""

    def __init__(self, marked: np.ndarray, settings: Settings) -> None:
        self._marked, self._settings = marked, settings
        self._at_rest: tuple[np.ndarray, np.ndarray] | None = None
        self._small_looks = 0

    def look(self, frame: Frame, fixations: int, focus: np.ndarray | None) -> tuple[Percept, int]:
        """There is nothing to read, so a look costs at most one fixation for each mark."""
        if self._at_rest is None:
            self._at_rest = frame.opacity, self._by_position(frame.positions)
        opacity_at_rest, by_position = self._at_rest
        across, colored = beyond_rim(frame), frame.colors > 0
        if across.any():
            belief = self._by_closeness(1 - across / self._ring_width(frame), colored)
            self._small_looks = self._small_looks + 1 if colored.sum() < _LEAST_GROWTH else 0
            if self._small_looks > _MOST_SMALL_LOOKS:
                belief = np.maximum(belief, by_position)
        elif (frame.opacity != opacity_at_rest)[~colored].any():
            # Opacity has changed, so it now shows closeness. For the selection it says nothing.
            least = self._settings.min_opacity
            closeness = (frame.opacity - least) / (1 - least)
            belief = np.maximum(by_position, self._by_closeness(closeness, colored))
        else:
            belief = by_position.copy()
        belief[self._marked] = 1.0
        return Percept(frame, belief, across), min(fixations, len(self._marked))

    def _by_position(self, positions: np.ndarray) -> np.ndarray:
        """Trust the clumps that hold a mark or, in a mixture, the dots near one."""
        least = min(_LEAST_CLUMP, max(len(positions) // 8, 2))
        clumps = HDBSCAN(min_cluster_size=least, copy=True).fit_predict(positions)
        clumped = np.flatnonzero(clumps >= 0)
        if clumped.size:
            clumps = clumps[clumped[cdist(positions, positions[clumped]).argmin(axis=1)]]
        with_a_mark = np.isin(clumps, clumps[self._marked])
        if with_a_mark.mean() <= _MOST_CLUMPED_SHARE:
            return _SURE * with_a_mark
        marks = positions[self._marked]
        spread = max(np.sqrt(marks.var(axis=0).sum()), self._settings.snippet_size)
        return _SURE * with_a_mark / (1 + (cdist(positions, marks).min(axis=1) / spread) ** 6)

    def _by_closeness(self, closeness: np.ndarray, colored: np.ndarray) -> np.ndarray:
        """Closeness to the selection counts only if that reaches a mark."""
        closeness = np.where(colored, 1.0, closeness)
        trust = _SURE if (closeness[self._marked] >= 1).any() else _DOUBTFUL
        enough = _CLOSE * min(max(colored.sum(), 1) / _GROWN, 1)
        return trust * (closeness / enough).clip(0, 1)

    def _ring_width(self, frame: Frame) -> float:
        hulls = {line.role: shapely.multipoints(line.points).convex_hull for line in frame.outlines}
        if "outer" not in hulls:
            return 2 * self._settings.painter_radius
        return float(hulls["outer"].boundary.distance(hulls["inner"]))
