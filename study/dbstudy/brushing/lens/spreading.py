"""Spread a brush's points evenly over its hull, the closest deepest."""

import numpy as np
from numba import njit

from dbstudy.brushing.lens.polygons import area_and_centre, depths, triangle_area

GOLDEN = (5**0.5 - 1) / 2

_MOST_LLOYD_STEPS = 8
# Larger brushes get fewer steps, and those of more points than this none.
_CELL_BUDGET = 1600
# A squared distance, in units of the area that each site has: about its six neighbours.
_NEARBY = 2.0


def spread(hull: np.ndarray, positions: np.ndarray, closeness: np.ndarray) -> np.ndarray:
    """New positions for a brush's points, of which `hull` stays the convex hull."""
    count = len(positions)
    sites = np.concatenate([hull, sunflower(hull, count - len(hull))])
    for _ in range(min(_MOST_LLOYD_STEPS, _CELL_BUDGET // count)):
        sites = lloyd_step(sites, hull, len(hull))
    return _assigned(sites, hull, positions, closeness)


@njit(cache=True, nogil=True)
def sunflower(hull: np.ndarray, count: int) -> np.ndarray:
    """A spiral that gives each site the same area: Lloyd's steps then have little left to do."""
    area, centre_x, centre_y = area_and_centre(hull)
    centre = np.array([centre_x, centre_y])
    swept = np.zeros(len(hull) + 1)
    for i in range(len(hull)):
        part = triangle_area(centre, hull[i], hull[(i + 1) % len(hull)]) if area else 1.0
        swept[i + 1] = swept[i] + part
    sites = np.empty((count, 2))
    for site in range(count):
        around = (site * GOLDEN % 1) * swept[-1]
        edge = 0
        while swept[edge + 1] <= around:
            edge += 1
        along = (around - swept[edge]) / (swept[edge + 1] - swept[edge])
        outward = np.sqrt((site + 0.5) / (count + len(hull) / 2))
        for axis in range(2):
            rim = hull[edge, axis] * (1 - along) + hull[(edge + 1) % len(hull), axis] * along
            sites[site, axis] = centre[axis] + outward * (rim - centre[axis])
    return sites


@njit(cache=True, nogil=True)
def lloyd_step(sites: np.ndarray, hull: np.ndarray, pinned: int) -> np.ndarray:
    """Move each site to the centroid of its Voronoi cell, clipped to the hull.

    The first `pinned` sites stay. Were the hull's corners free, every step would shrink it.
    """
    moved = sites.copy()
    order = np.argsort(sites[:, 1], kind="mergesort")
    xs, ys = sites[order, 0], sites[order, 1]
    nearby = _NEARBY * area_and_centre(hull)[0] / len(sites)
    # Clipping copies the cell, which is relative to its site, from one half into the other.
    cells = np.empty((2, len(hull) + len(sites), 2))
    for i in range(len(sites)):
        if order[i] < pinned:
            continue
        half, corners, reach = 0, len(hull), np.inf
        for corner in range(corners):
            cells[0, corner, 0] = hull[corner, 0] - xs[i]
            cells[0, corner, 1] = hull[corner, 1] - ys[i]
        # Nearby sites go first: they cut the cell down so far that few others can reach it.
        for least, most in ((0.0, nearby), (nearby, np.inf)):
            for step in (1, -1):
                j = i + step
                while 0 <= j < len(sites) and (ys[j] - ys[i]) ** 2 <= min(most, reach):
                    x, y = xs[j] - xs[i], ys[j] - ys[i]
                    if least < x * x + y * y <= min(most, reach):
                        corners, reach = _clip(cells, half, corners, x, y)
                        half = 1 - half
                    j += step
        area, x, y = area_and_centre(cells[half, : max(corners, 1)])
        if area:
            moved[order[i], 0] += x
            moved[order[i], 1] += y
    return moved


@njit(cache=True, nogil=True, error_model="numpy")
def _clip(cells: np.ndarray, half: int, corners: int, x: float, y: float) -> tuple[int, float]:
    """Copy the part nearer the origin than (x, y) into the other half of `cells`.

    Returns its corner count, and the squared distance beyond which no site can cut it again.
    """
    limit = (x * x + y * y) / 2
    kept, room, other = 0, cells.shape[1], 1 - half
    last_x, last_y = cells[half, corners - 1, 0], cells[half, corners - 1, 1]
    last_side = last_x * x + last_y * y - limit
    for corner in range(corners):
        next_x, next_y = cells[half, corner, 0], cells[half, corner, 1]
        side = next_x * x + next_y * y - limit
        if (side <= 0) != (last_side <= 0) and kept < room:
            share = last_side / (last_side - side)
            cells[other, kept, 0] = last_x + share * (next_x - last_x)
            cells[other, kept, 1] = last_y + share * (next_y - last_y)
            kept += 1
        if side <= 0 and kept < room:
            cells[other, kept, 0], cells[other, kept, 1] = next_x, next_y
            kept += 1
        last_x, last_y, last_side = next_x, next_y, side
    farthest = 0.0
    for corner in range(kept):
        farthest = max(farthest, cells[other, corner, 0] ** 2 + cells[other, corner, 1] ** 2)
    return kept, 4 * farthest


def _assigned(
    sites: np.ndarray, hull: np.ndarray, positions: np.ndarray, closeness: np.ndarray
) -> np.ndarray:
    """Hand out the sites by depth. Equally close points keep their ring and bearing if they can."""
    _, *centre = area_and_centre(hull)
    # Rounding keeps last-digit noise from ordering the corners, which are all at depth 0.
    site_order = np.argsort(-depths(sites, hull).round(6), kind="stable")
    point_order = np.lexsort((-depths(positions, hull).round(6), -closeness))
    ring = (np.sqrt(np.arange(len(sites))) / 2).astype(np.int64)
    starts_group = (np.diff(ring) != 0) | (np.diff(closeness[point_order]) != 0)
    groups = np.append(0, starts_group.cumsum())

    def by_bearing(order: np.ndarray, points: np.ndarray) -> np.ndarray:
        x, y = (points[order] - centre).T
        return order[np.argsort(8 * groups + np.arctan2(y, x).round(6), kind="stable")]

    result = np.empty_like(sites)
    result[by_bearing(point_order, positions)] = sites[by_bearing(site_order, sites)]
    return result
