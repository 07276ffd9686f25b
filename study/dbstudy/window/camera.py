"""Which part of the canvas is in view."""

import numpy as np
import pygame
from numpy.typing import ArrayLike
from pygame.typing import Point, RectLike

MAX_ZOOM = 64.0


class Camera:
    """Maps canvas coordinates to the logical screen, inside the square `rect`."""

    def __init__(self, rect: RectLike, canvas_size: float) -> None:
        self.rect = pygame.FRect(rect)
        self.canvas_size = canvas_size
        self.reset()

    def reset(self) -> None:
        self.zoom = 1.0
        self.center = np.full(2, self.canvas_size / 2)

    @property
    def fit(self) -> float:
        """Logical pixels per canvas unit before any zoom."""
        return self.rect.width / self.canvas_size

    def to_screen(self, points: ArrayLike | Point) -> np.ndarray:
        scale = self.fit * self.zoom
        screen = np.asarray(points, dtype=np.float64) * scale
        # Column by column: broadcasting a pair over many rows is several times slower.
        screen[..., 0] += self.rect.centerx - self.center[0] * scale
        screen[..., 1] += self.rect.centery - self.center[1] * scale
        return screen

    def to_canvas(self, points: ArrayLike | Point) -> np.ndarray:
        offsets = np.asarray(points, dtype=np.float64) - self.rect.center
        return offsets / (self.fit * self.zoom) + self.center

    def zoom_at(self, position: Point, factor: float) -> None:
        """Magnify by `factor`, keeping what is under the screen `position` in place."""
        anchor = self.to_canvas(position)
        self.zoom = min(MAX_ZOOM, max(1.0, self.zoom * factor))
        self._look_at(self.center + anchor - self.to_canvas(position))

    def pan(self, dx: float, dy: float) -> None:
        """Drag the picture by so many logical pixels."""
        self._look_at(self.center - np.array([dx, dy]) / (self.fit * self.zoom))

    def _look_at(self, center: np.ndarray) -> None:
        half_view = self.canvas_size / 2 / self.zoom
        self.center = np.clip(center, half_view, self.canvas_size - half_view)
