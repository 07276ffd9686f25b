"""An eye on the screen: the only part of a simulated participant that touches the true classes."""

import numpy as np
from scipy.spatial import KDTree

from dbstudy.brushing import Frame
from dbstudy.simulation.percept import Percept, interpret
from dbstudy.simulation.traits import Traits

# In snippet sizes: how wide a snippet's ink is, and the patch that one fixation takes in.
_INK = 0.7
_FIXATED_PATCH = 3.0
_FULL_CONTRAST_OPACITY = 0.4


class Sight:
    """`readings` is 1 where a snippet was read as the target, 0 as another class, else NaN.

    Readings belong to places: a snippet that moves must be read again.
    """

    def __init__(
        self,
        labels: np.ndarray,
        target: object,
        snippet_size: float,
        traits: Traits,
        rng: np.random.Generator,
    ) -> None:
        classes, self._classes = np.unique(labels, return_inverse=True)
        count = len(labels)
        # Drawn once, so that staring cannot cure a misreading or clear up a pile.
        slip = rng.integers(1, max(len(classes), 2), count) * (
            rng.random(count) < traits.misread_rate
        )
        self._looks_like_target = classes[(self._classes + slip) % len(classes)] == target
        self._difficulty = rng.random(count)
        self._snippet_size = snippet_size
        self._same_class_masking = traits.same_class_masking
        self._span = max(1, round(traits.snippets_per_fixation))
        self._read_at = np.zeros((count, 2))
        self.readings = np.full(count, np.nan)

    def look(self, frame: Frame, fixations: int, focus: np.ndarray | None) -> tuple[Percept, int]:
        """Read where doubt is greatest, within `focus`. Also gives the fixations spent."""
        self.forget_moved(frame)
        belief = interpret(frame, self.readings).belief
        doubt = belief * (1 - belief) * (1 if focus is None else focus)
        spent = self.read(frame, doubt, fixations)
        return interpret(frame, self.readings), spent

    def forget_moved(self, frame: Frame) -> None:
        moved = np.abs(frame.positions - self._read_at).max(axis=1) > self._snippet_size / 2
        self.readings[moved] = np.nan

    def read(self, frame: Frame, interest: np.ndarray, most_fixations: int) -> int:
        """Fixate the patches that hold the most unread interest; return how many that took."""
        wanted = np.flatnonzero(np.isnan(self.readings) & (interest > 0) & self._legible(frame))
        wanted = wanted[np.argsort(self._difficulty[wanted], kind="stable")]
        column, row = (frame.positions[wanted] // (_FIXATED_PATCH * self._snippet_size)).T
        _, patches = np.unique(column * 1000 + row, return_inverse=True)
        fixated = np.argsort(-np.bincount(patches, interest[wanted]), kind="stable")[
            :most_fixations
        ]
        for patch in fixated:
            seen = wanted[patches == patch][: self._span]
            self.readings[seen] = self._looks_like_target[seen]
            self._read_at[seen] = frame.positions[seen]
        return len(fixated)

    def _legible(self, frame: Frame) -> np.ndarray:
        """Faint snippets, and those under others' ink, are less likely to be made out."""
        ink, opacity = _INK * self._snippet_size, frame.opacity
        a, b = KDTree(frame.positions).query_pairs(ink, output_type="ndarray").T
        overlap = 1 - np.hypot(*(frame.positions[a] - frame.positions[b]).T) / ink
        overlap[self._classes[a] == self._classes[b]] *= self._same_class_masking
        clutter = np.bincount(a, overlap * opacity[b], len(opacity))
        clutter = clutter + np.bincount(b, overlap * opacity[a], len(opacity))
        contrast = np.sqrt(np.minimum(opacity / _FULL_CONTRAST_OPACITY, 1))
        return self._difficulty * (opacity + clutter) < contrast * opacity
