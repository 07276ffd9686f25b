"""Which parts of the canvas look different from one frame to the next."""

import math
from itertools import pairwise

import numpy as np
import pygame
from numba import njit

from dbstudy.brushing.frame import Frame, Outline
from dbstudy.window.canvas import Canvas
from dbstudy.window.raster import POINTS
from dbstudy.window.strips import STRIP_PIXELS

_OUTLINE_REACH = 9.0
"""How far a line, or the eraser's sign, is drawn from an outline's points."""


class DamageTracker:
    """It keeps copies, since a technique may reuse its arrays. `scale` is the pen's."""

    def __init__(self, canvas: Canvas, frame: Frame, scale: float) -> None:
        self._camera = canvas.camera
        self._point_reach = canvas.point_reach * canvas.camera.fit
        self._points, self._outlines = _state_of(frame)
        area = pygame.FRect(canvas.camera.rect)
        count = math.ceil(area.width * area.height * scale**2 / STRIP_PIXELS)
        # On whole numbers, so that neighbouring bands share no pixel.
        edges = np.linspace(area.top - 1, area.bottom + 1, count + 1).round().tolist()
        sides = math.floor(area.left), math.ceil(area.right)
        self._bands = np.array(
            [(sides[0], top, sides[1], bottom) for top, bottom in pairwise(edges)]
        )

    def advance(self, frame: Frame) -> list[pygame.FRect]:
        """Boxes on the logical screen, one above the other, that hold all that has changed."""
        points, outlines = _state_of(frame)
        changed = (points != self._points).any(axis=1)
        boxes = self._bands[:, [2, 3, 0, 1]].copy()  # inside out, and so empty
        places = self._camera.to_screen(np.vstack([points[changed, :2], self._points[changed, :2]]))
        _widen(boxes, self._bands, places, places, self._point_reach)
        for these, those in ((outlines, self._outlines), (self._outlines, outlines)):
            for place, outline in enumerate(these):
                if place >= len(those) or not _same(outline, those[place]):
                    corners = self._camera.to_screen(outline.points).reshape(-1, 2)
                    if outline.role == "eraser":  # its sign is in the middle, whatever its shape
                        corners = np.array([corners.min(axis=0), corners.max(axis=0)])
                    following = np.concatenate([corners[1:], corners[:1]])
                    _widen(boxes, self._bands, corners, following, _OUTLINE_REACH)
        self._points, self._outlines = points, outlines
        return [
            pygame.FRect(left, top, right - left, bottom - top)
            for left, top, right, bottom in boxes.tolist()
            if left < right
        ]


@njit(f"void({POINTS}, {POINTS}, {POINTS}, {POINTS}, float64)", cache=True)
def _widen(
    boxes: np.ndarray, bands: np.ndarray, starts: np.ndarray, ends: np.ndarray, reach: float
) -> None:
    """Grow each band's box to hold its share of the lines from `starts` to `ends`.

    A box is left, top, right and bottom. One that holds a polygon's edges holds its inside too.
    """
    for i in range(len(starts)):
        x0, y0, x1, y1 = starts[i, 0], starts[i, 1], ends[i, 0], ends[i, 1]
        if math.isnan(x0 + y0 + x1 + y1):
            continue
        left, right = np.floor(min(x0, x1) - reach), np.ceil(max(x0, x1) + reach)
        top, bottom = np.floor(min(y0, y1) - reach), np.ceil(max(y0, y1) + reach)
        for b in range(len(bands)):
            if top < bands[b, 3] and bottom > bands[b, 1]:
                boxes[b, 0] = max(bands[b, 0], min(boxes[b, 0], left))
                boxes[b, 1] = max(bands[b, 1], min(boxes[b, 1], top))
                boxes[b, 2] = min(bands[b, 2], max(boxes[b, 2], right))
                boxes[b, 3] = min(bands[b, 3], max(boxes[b, 3], bottom))


def _state_of(frame: Frame) -> tuple[np.ndarray, list[Outline]]:
    painted = np.zeros(len(frame.positions))
    if frame.painted is not None:
        painted[frame.painted] = 1
    points = np.column_stack([frame.positions, frame.opacity, frame.colors, painted])
    lines = [Outline(line.role, np.array(line.points, order="C")) for line in frame.outlines]
    return points, lines


def _same(first: Outline, second: Outline) -> bool:
    return first.role == second.role and np.array_equal(first.points, second.points)
