"""The points that were erased from each brush, which count against their surroundings."""

import numpy as np

from dbstudy.brushing.brushes import Brushes

_NONE = np.empty(0, dtype=np.int64)


class Erasures:
    """Undo and redo only set labels, so erasures are kept under the members that they went with."""

    def __init__(self, brushes: Brushes) -> None:
        self._brushes = brushes
        self._present: dict[int, np.ndarray] = {}
        self._earlier: dict[tuple[int, int], np.ndarray] = {}

    def add(self, points: np.ndarray) -> None:
        active = self._brushes.active
        self._present[active] = np.append(self._present.get(active, _NONE), points)

    def settled(self) -> np.ndarray:
        """The active brush's, after a stroke. Those taken again go, and all with its last point."""
        brushes = self._brushes
        erased = self._present.get(brushes.active, _NONE) if brushes.members.size else _NONE
        if (taken := brushes.labels[erased] == brushes.active).any():
            erased = erased[~taken]
        self._present[brushes.active] = self._earlier[self._state()] = erased
        return erased

    def restore(self) -> None:
        """Call it when the labels were set from outside."""
        if (erased := self._earlier.get(self._state())) is not None:
            self._present[self._brushes.active] = erased

    def _state(self) -> tuple[int, int]:
        return self._brushes.active, hash(self._brushes.members.tobytes())
