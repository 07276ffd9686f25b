"""Which brush each point belongs to."""

import numpy as np


class Brushes:
    """`labels` holds a brush number (from 1) for each point, or 0.

    Strokes act on the `active` brush alone: they neither take nor erase another's points.
    Whoever sets `labels` or `active` from outside then sends the technique a `refresh` event.
    """

    def __init__(self, count: int) -> None:
        self.labels = np.zeros(count, dtype=np.int8)
        self.active = 1

    @property
    def members(self) -> np.ndarray:
        """The indices of the active brush's points."""
        return np.flatnonzero(self.labels == self.active)

    def add(self, indices: np.ndarray) -> bool:
        """Return whether any point joined."""
        return self._relabel(indices, 0, self.active)

    def remove(self, indices: np.ndarray) -> bool:
        """Return whether any point left."""
        return self._relabel(indices, self.active, 0)

    def _relabel(self, indices: np.ndarray, old: int, new: int) -> bool:
        changed = indices[self.labels[indices] == old]
        self.labels[changed] = new
        return bool(changed.size)
