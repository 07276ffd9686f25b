"""The colours that the linked views show, which may trail the canvas by a few frames."""

import math

import numpy as np

from dbstudy.interaction.sampling import Lottery

LARGE = 5000
_INTERVAL_MS = 50
_LARGE_INTERVAL_MS = 200


class LinkedColors:
    """`version` rises with each change, so that a view knows when to draw itself again.

    The arrays are replaced and never changed, so a view may take several frames over them.
    """

    def __init__(self, labels: np.ndarray, lottery: Lottery) -> None:
        self.labels = labels.copy()
        self.colors = labels.copy()
        """As `labels`, with seeds and previews too."""
        self.version = 0
        self._lottery = lottery
        self._interval = _LARGE_INTERVAL_MS if len(labels) > LARGE else _INTERVAL_MS
        self._changed_at = -math.inf

    def follow(self, labels: np.ndarray, colors: np.ndarray, t: float) -> None:
        if t - self._changed_at >= self._interval and self.catch_up(labels, colors):
            self._changed_at = t

    def catch_up(self, labels: np.ndarray, colors: np.ndarray) -> bool:
        """Return whether anything changed."""
        if np.array_equal(colors, self.colors) and np.array_equal(labels, self.labels):
            return False
        self.labels, self.colors = labels.copy(), colors.copy()
        self.version += 1
        return True

    def some(self, most: int, among: np.ndarray | None = None) -> np.ndarray:
        """A random choice of at most `most` points, of all or of those in the mask `among`."""
        return self._lottery.draw(most, None if among is None else np.flatnonzero(among))
