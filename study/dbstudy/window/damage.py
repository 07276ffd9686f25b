"""Which part of the canvas looks different from one frame to the next."""

import numpy as np
import pygame

from dbstudy.brushing.frame import Frame, Outline
from dbstudy.window.canvas import Canvas

_OUTLINE_REACH = 9.0
"""How far a line, or the eraser's sign, is drawn from an outline's points."""


class DamageTracker:
    """It keeps copies, since a technique may reuse its arrays."""

    def __init__(self, canvas: Canvas, frame: Frame) -> None:
        self._canvas = canvas
        self._points, self._outlines = _state_of(frame)

    def advance(self, frame: Frame) -> pygame.FRect | None:
        """A box on the logical screen around all that has changed since the last frame."""
        points, outlines = _state_of(frame)
        changed = (points != self._points).any(axis=1)
        parts = [(state[changed, :2], self._canvas.point_reach) for state in (points, self._points)]
        for these, those in ((outlines, self._outlines), (self._outlines, outlines)):
            parts += [
                (outline.points, _OUTLINE_REACH)
                for place, outline in enumerate(these)
                if place >= len(those) or not _same(outline, those[place])
            ]
        self._points, self._outlines = points, outlines
        boxes = [self._box(places, reach) for places, reach in parts if len(places)]
        return boxes[0].unionall(boxes[1:]) if boxes else None

    def _box(self, places: np.ndarray, reach: float) -> pygame.FRect:
        camera = self._canvas.camera
        corners = camera.to_screen([places.min(axis=0) - reach, places.max(axis=0) + reach])
        canvas = pygame.FRect(camera.rect)
        low, high = np.clip(np.nan_to_num(corners), canvas.topleft, canvas.bottomright)
        return pygame.FRect(*low, *(high - low))


def _state_of(frame: Frame) -> tuple[np.ndarray, list[Outline]]:
    painted = np.zeros(len(frame.positions))
    if frame.painted is not None:
        painted[frame.painted] = 1
    points = np.column_stack([frame.positions, frame.opacity, frame.colors, painted])
    return points, [Outline(line.role, np.array(line.points)) for line in frame.outlines]


def _same(first: Outline, second: Outline) -> bool:
    return first.role == second.role and np.array_equal(first.points, second.points)
