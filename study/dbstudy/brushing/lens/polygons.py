"""Convex polygons as m × 2 arrays of corners, counter-clockwise. One or two corners are allowed."""

import math

import numpy as np
import shapely
from numba import njit


def compass(count: int) -> np.ndarray:
    """Evenly spaced unit vectors, rounded so that every maths library gives the same ones."""
    angles = np.arange(count) * (2 * np.pi / count)
    return np.column_stack([np.cos(angles), np.sin(angles)]).round(12)


def convex_hull(points: np.ndarray) -> np.ndarray:
    """Starts from the leftmost corner, whichever the library starts from."""
    if len(points) == 1:
        return points.copy()
    hull = shapely.convex_hull(shapely.linestrings(points))
    corners = shapely.get_coordinates(hull)
    if isinstance(hull, shapely.Polygon):
        corners = corners[:-1] if hull.exterior.is_ccw else corners[:0:-1]
    first = np.lexsort((corners[:, 1], corners[:, 0]))[0]
    return np.concatenate([corners[first:], corners[:first]])


def widened(polygon: np.ndarray, distance: float, directions: np.ndarray) -> np.ndarray:
    """The polygon pushed outwards, its corners rounded as finely as `directions` allows."""
    return convex_hull((polygon[:, None] + distance * directions).reshape(-1, 2))


def simplified(polygon: np.ndarray, most_corners: int, least_area: float) -> np.ndarray:
    """Cut off the slightest corners until few enough are left and each holds `least_area`."""
    return polygon[_telling_corners(polygon, most_corners, least_area)]


def without_twins(polygon: np.ndarray, gap: float) -> np.ndarray:
    """Leave out each corner that is within `gap` of the last one kept, if a triangle remains."""
    kept = [polygon[0]]
    for corner in polygon[1:]:
        if min(math.dist(corner, kept[-1]), math.dist(corner, kept[0])) >= gap:
            kept.append(corner)
    return np.array(kept) if len(kept) >= 3 else polygon


@njit(cache=True, nogil=True)
def _telling_corners(polygon: np.ndarray, most_corners: int, least_area: float) -> np.ndarray:
    kept = list(range(len(polygon)))
    while len(kept) > min(3, most_corners):
        slightest, smallest = 0, np.inf
        for place in range(len(kept)):
            before, after = polygon[kept[place - 1]], polygon[kept[(place + 1) % len(kept)]]
            size = triangle_area(before, polygon[kept[place]], after)
            if size < smallest - 1e-9:
                slightest, smallest = place, size
        if len(kept) <= most_corners and smallest >= least_area:
            break
        kept.pop(slightest)
    return np.array(kept)


@njit(cache=True, nogil=True, inline="always")
def triangle_area(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> float:
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2


@njit(cache=True, nogil=True)
def area_and_centre(polygon: np.ndarray) -> tuple[float, float, float]:
    """The area and the centroid's x and y; without area, the middle of the two ends."""
    area = x = y = 0.0
    for i in range(1, len(polygon) - 1):
        part = triangle_area(polygon[0], polygon[i], polygon[i + 1])
        area += part
        x += part * (polygon[0, 0] + polygon[i, 0] + polygon[i + 1, 0]) / 3
        y += part * (polygon[0, 1] + polygon[i, 1] + polygon[i + 1, 1]) / 3
    if area < 1e-9:
        return 0.0, (polygon[0, 0] + polygon[-1, 0]) / 2, (polygon[0, 1] + polygon[-1, 1]) / 2
    return area, x / area, y / area


@njit(cache=True, nogil=True)
def edges_of(polygon: np.ndarray) -> np.ndarray:
    """A row per corner: the outward normal's x and y, and the length, of the edge leaving it."""
    edges = np.zeros((len(polygon), 3))
    for i in range(len(polygon)):
        following = polygon[(i + 1) % len(polygon)]
        x, y = following[0] - polygon[i, 0], following[1] - polygon[i, 1]
        length = np.sqrt(x * x + y * y)
        if length > 0:
            edges[i, 0], edges[i, 1], edges[i, 2] = y / length, -x / length, length
    return edges


@njit(cache=True, nogil=True)
def depths(points: np.ndarray, polygon: np.ndarray) -> np.ndarray:
    """Each point's distance to the boundary from inside; negative outside."""
    edges = edges_of(polygon)
    result = np.full(len(points), np.inf)
    for i in range(len(polygon)):
        for p in range(len(points)):
            x, y = polygon[i, 0] - points[p, 0], polygon[i, 1] - points[p, 1]
            result[p] = min(result[p], x * edges[i, 0] + y * edges[i, 1])
    return result
