"""Undo and redo, as a list of compressed copies of the labels."""

import base64
import zlib
from collections.abc import Sequence

import numpy as np

MAX_UNDO_STEPS = 100


def pack_labels(labels: np.ndarray) -> str:
    """One byte per point, compressed with zlib, in Base64."""
    return base64.b64encode(zlib.compress(labels.astype(np.int8).tobytes(), 1)).decode("ascii")


def unpack_labels(text: str) -> np.ndarray:
    try:
        return np.frombuffer(zlib.decompress(base64.b64decode(text, validate=True)), dtype=np.int8)
    except zlib.error as error:
        raise ValueError("the labels cannot be unpacked") from error


class Step:
    """The labels at one moment. Packing a million outlasts a frame, so it waits until saving."""

    def __init__(self, labels: np.ndarray | str) -> None:
        self._held = labels

    @property
    def labels(self) -> np.ndarray:
        held = self._held
        return unpack_labels(held) if isinstance(held, str) else held

    def pack(self) -> str:
        if not isinstance(self._held, str):
            self._held = pack_labels(self._held)
        return self._held


class History:
    """`labels` is `steps[position]`; the steps after it can be redone."""

    def __init__(self, steps: Sequence[str], position: int) -> None:
        self.steps = list(map(Step, steps))
        self._go_to(position)

    @property
    def can_undo(self) -> bool:
        return self.position > 0

    @property
    def can_redo(self) -> bool:
        return self.position < len(self.steps) - 1

    def record(self, labels: np.ndarray) -> None:
        """Add a step, unless nothing changed."""
        if not np.array_equal(labels, self.labels):
            kept = self.steps[: self.position + 1][-MAX_UNDO_STEPS:]
            self.steps = [*kept, Step(labels.copy())]
            self._go_to(len(kept))

    def undo(self) -> None:
        if self.can_undo:
            self._go_to(self.position - 1)

    def redo(self) -> None:
        if self.can_redo:
            self._go_to(self.position + 1)

    def _go_to(self, position: int) -> None:
        self.position = position
        self.labels = self.steps[position].labels
