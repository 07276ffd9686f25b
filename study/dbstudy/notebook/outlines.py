"""Telling the painter from a frame's other outlines, so that the browser can move it at once."""

import numpy as np

from dbstudy.brushing import Outline
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.rect import Position

Shape = dict[str, object]

_TOLERANCE = 0.1
_LEAST_CORNERS = 16


def as_painter(line: Outline, camera: Camera, pointer: Position) -> Shape | None:
    """The line by how it depends on the pointer, in the screen's pixels. None if it does not."""
    if line.role in ("inner", "outer"):
        return None
    points = camera.to_screen(line.points)
    shape = _circle(points, pointer) or _box(points, pointer) or _loop(points, pointer)
    return shape and {"role": line.role, **shape}


def _circle(points: np.ndarray, pointer: Position) -> Shape | None:
    """One round the pointer has a `radius`, and one through it a `center`."""
    center = points.mean(axis=0)
    radii = np.hypot(*(points - center).T)
    offset = np.hypot(*(center - pointer))
    if len(points) < _LEAST_CORNERS or np.ptp(radii) > _TOLERANCE:
        return None
    if offset < _TOLERANCE:
        return {"radius": round(float(radii[0]), 1)}
    return {"center": flat(center)} if abs(offset - radii[0]) < _TOLERANCE else None


def _box(points: np.ndarray, pointer: Position) -> Shape | None:
    box = Outline.box("painter", tuple(points[0]), pointer).points
    fits = points.shape == box.shape and np.allclose(points, box, atol=_TOLERANCE)
    return {"corner": flat(points[0])} if fits else None


def _loop(points: np.ndarray, pointer: Position) -> Shape | None:
    return {"trail": flat(points)} if np.allclose(points[-1], pointer, atol=_TOLERANCE) else None


def flat(points: np.ndarray) -> list[float]:
    """x, y, x, y and so on, as an SVG path takes them."""
    return points.round(2).ravel().tolist()
