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
    """A closed line on the canvas.

    Args:
        role: `painter` is the shape that selects and `eraser` the one that deselects; `probe`
            only inspects. `inner` and `outer` are the lens's boundaries.
        points: m × 2 canvas coordinates, with m ≥ 1.

    Example:
        >>> Outline.box("painter", (0, 0), (40, 20)).points.shape
        (4, 2)
    """

    role: OutlineRole
    points: np.ndarray

    @classmethod
    def circle(cls, role: OutlineRole, x: float, y: float, radius: float) -> "Outline":
        return cls(role, _UNIT_CIRCLE * radius + (x, y))

    @classmethod
    def box(
        cls, role: OutlineRole, start: tuple[float, float], end: tuple[float, float]
    ) -> "Outline":
        return cls(role, np.array([start, (end[0], start[1]), end, (start[0], end[1])]))


@dataclass(frozen=True)
class Frame:
    """One picture. Its arrays are for reading only.

    Args:
        positions: n × 2 canvas coordinates.
        opacity: From 0 to 1, for each point.
        colors: A brush number for each point, or 0.
        outlines: The lines to draw over the points.

    Example:
        In a technique's `frame`::

            return Frame(scene.layout, *inspector.shade(), painter.outlines())
    """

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
    painted: np.ndarray | None = None
    """The indices of the points to highlight, where the eraser acts on these alone."""


def rim_of(frame: Frame) -> np.ndarray | None:
    """The lens's inner boundary, if there is a lens."""
    return next((line.points for line in frame.outlines if line.role == "inner"), None)
