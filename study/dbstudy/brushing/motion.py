"""Points easing from one layout to another."""

from dataclasses import dataclass

import numpy as np
from numba import njit


@dataclass(frozen=True)
class Motion:
    origin: np.ndarray
    target: np.ndarray
    start: float = 0.0
    duration: float = 0.0

    @property
    def end(self) -> float:
        return self.start + self.duration

    def at(self, t: float) -> np.ndarray:
        if t >= self.end or not self.duration:
            return self.target
        share = max(t - self.start, 0.0) / self.duration
        return _between(self.origin, self.target, share * share * (3 - 2 * share))

    def of(self, indices: np.ndarray) -> "Motion":
        return Motion(self.origin[indices], self.target[indices], self.start, self.duration)

    def towards(self, target: np.ndarray, t: float, duration: float) -> "Motion":
        """Turn from wherever the points are at `t`, with no jump."""
        return Motion(self.at(t), target, t, duration)


@njit(cache=True, nogil=True)
def _between(origin: np.ndarray, target: np.ndarray, share: float) -> np.ndarray:
    """One pass and no temporary arrays, which counts at a million points."""
    positions = np.empty(origin.shape)
    for i in range(len(origin)):
        for axis in range(2):
            positions[i, axis] = origin[i, axis] + (target[i, axis] - origin[i, axis]) * share
    return positions
