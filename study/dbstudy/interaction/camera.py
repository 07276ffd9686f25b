"""Which part of the canvas is in view."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from dbstudy.interaction.rect import Position, Rect

MAX_ZOOM = 64.0


class Camera:
    """Maps canvas coordinates to the logical screen, inside the square `rect`."""

    def __init__(self, rect: Iterable[float], canvas_size: float) -> None:
        self.rect = Rect(*rect)
        self.canvas_size = canvas_size
        self.reset()

    def reset(self) -> None:
        self.zoom = 1.0
        self.center = np.full(2, self.canvas_size / 2)

    @property
    def fit(self) -> float:
        """Logical pixels per canvas unit before any zoom."""
        return self.rect.width / self.canvas_size

    @property
    def view(self) -> Rect:
        """The part of the canvas that is in view."""
        side = self.canvas_size / self.zoom
        left, top = (self.center - side / 2).tolist()
        return Rect(left, top, side, side)

    def covers(self, position: Position | None) -> bool:
        return Rect(*self.rect).covers(position)

    def to_screen(self, points: ArrayLike) -> np.ndarray:
        scale, (x, y) = self.fit * self.zoom, self.rect.center
        screen = np.asarray(points, dtype=np.float64) * scale
        # Column by column: broadcasting a pair over many rows is several times slower.
        screen[..., 0] += x - self.center[0] * scale
        screen[..., 1] += y - self.center[1] * scale
        return screen

    def to_canvas(self, points: ArrayLike) -> np.ndarray:
        offsets = np.asarray(points, dtype=np.float64) - self.rect.center
        return offsets / (self.fit * self.zoom) + self.center

    def zoom_at(self, position: Position, factor: float) -> None:
        """Magnify by `factor`, keeping what is under the screen `position` in place."""
        anchor = self.to_canvas(position)
        self.zoom = min(MAX_ZOOM, max(1.0, self.zoom * factor))
        self.look_at(self.center + anchor - self.to_canvas(position))

    def pan(self, dx: float, dy: float) -> None:
        """Drag the picture by so many logical pixels."""
        self.look_at(self.center - np.array([dx, dy]) / (self.fit * self.zoom))

    def look_at(self, center: ArrayLike) -> None:
        """As nearly as the canvas's edges allow."""
        half_view = self.canvas_size / 2 / self.zoom
        self.center = np.clip(center, half_view, self.canvas_size - half_view)
