"""What a technique asks to have drawn."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from dbstudy.brushing.motion import Motion

OutlineRole = Literal["painter", "eraser", "probe", "inner", "outer"]

_ANGLES = np.linspace(0, 2 * np.pi, 64, endpoint=False)
_UNIT_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


@dataclass(frozen=True)
class Outline:
    """A closed line through `points` (m × 2, m ≥ 1) in canvas coordinates.

    `painter` is the shape that selects and `eraser` the one that deselects; `probe` only
    inspects. `inner` and `outer` are the lens's boundaries.
    """

    role: OutlineRole
    points: np.ndarray

    @classmethod
    def circle(cls, role: OutlineRole, x: float, y: float, radius: float) -> "Outline":
        return cls(role, _UNIT_CIRCLE * radius + (x, y))


@dataclass(frozen=True)
class Frame:
    """One picture. Its arrays have a row per point and are for reading only."""

    positions: np.ndarray
    opacity: np.ndarray
    colors: np.ndarray
    """The brush number to colour each point with, or 0. Seeds and previews are coloured too."""
    outlines: tuple[Outline, ...] = ()
    status: str = ""
    """A short read-out, such as a radius."""
    relocated: bool = False
    """Whether any point is away from its place in the projection."""
    cancellable: bool = False
    """Whether Escape would cancel a stroke in progress."""
    motion: Motion | None = None
    """What `positions` was taken from, for a front end that animates by itself."""
    range: float | None = None
    """What Ctrl and the wheel have set, in any unit."""


def rim_of(frame: Frame) -> np.ndarray | None:
    """The lens's inner boundary, if there is a lens."""
    return next((line.points for line in frame.outlines if line.role == "inner"), None)
