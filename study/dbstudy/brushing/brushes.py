"""Which brush each point belongs to."""

import numpy as np


class Brushes:
    """`labels` holds a brush number (from 1) for each point, or 0.

    Strokes act on the `active` brush alone: they neither take nor erase another's points.
    Whoever sets `labels` or `active` from outside then sends the technique a `refresh` event.

    Args:
        count: The number of points.

    Example:
        >>> brushes = Brushes(5)
        >>> brushes.add(np.array([1, 3]))
        True
        >>> brushes.members
        array([1, 3])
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
        return _relabel(self.labels, indices, 0, self.active)

    def remove(self, indices: np.ndarray) -> bool:
        """Return whether any point left."""
        return _relabel(self.labels, indices, self.active, 0)

    def preview(self, indices: np.ndarray, *, erasing: bool = False) -> np.ndarray:
        """The labels as `add`, or `remove`, would leave them."""
        labels = self.labels.copy()
        _relabel(labels, indices, *((self.active, 0) if erasing else (0, self.active)))
        return labels


def _relabel(labels: np.ndarray, indices: np.ndarray, old: int, new: int) -> bool:
    indices = np.asarray(indices, dtype=np.int64)
    changed = indices[labels[indices] == old]
    labels[changed] = new
    return bool(changed.size)
