"""Telling the painter from a frame's other outlines, so that the browser can move it at once."""

import numpy as np

from dbstudy.brushing import Outline
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.rect import Position

_TOLERANCE = 0.1
_LEAST_CORNERS = 16


def as_painter(line: Outline, camera: Camera, pointer: Position) -> dict[str, object] | None:
    """A circle round the pointer has a `radius`, and one through it a `center`, on the screen."""
    if line.role in ("inner", "outer") or len(line.points) < _LEAST_CORNERS:
        return None
    points = camera.to_screen(line.points)
    center = points.mean(axis=0)
    radii = np.hypot(*(points - center).T)
    offset = np.hypot(*(center - pointer))
    if np.ptp(radii) > _TOLERANCE:
        return None
    if offset < _TOLERANCE:
        return {"role": line.role, "radius": round(float(radii[0]), 1)}
    if abs(offset - radii[0]) < _TOLERANCE:
        return {"role": line.role, "center": flat(center)}
    return None


def flat(points: np.ndarray) -> list[float]:
    """x, y, x, y and so on, as an SVG path takes them."""
    return points.round(2).ravel().tolist()
