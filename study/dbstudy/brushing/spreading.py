"""Spread a brush's points evenly over its hull, the closest deepest."""

import numpy as np
from numba import njit

from dbstudy.brushing.polygons import area_and_centre, depths, triangle_area

GOLDEN = (5**0.5 - 1) / 2

_MOST_LLOYD_STEPS = 8
# A step compares all pairs, so larger brushes get fewer steps, and above 1,000 points none.
_PAIR_BUDGET = 1_000_000


def spread(hull: np.ndarray, positions: np.ndarray, closeness: np.ndarray) -> np.ndarray:
    """New positions for a brush's points, of which `hull` stays the convex hull."""
    count = len(positions)
    sites = np.concatenate([hull, _sunflower(hull, count - len(hull))])
    for _ in range(min(_MOST_LLOYD_STEPS, _PAIR_BUDGET // count**2)):
        sites = lloyd_step(sites, hull, len(hull))
    return _assigned(sites, hull, positions, closeness)


@njit(cache=True, nogil=True)
def _sunflower(hull: np.ndarray, count: int) -> np.ndarray:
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
    cell = np.empty((len(hull) + len(sites), 2))
    spare = np.empty_like(cell)
    for i in range(pinned, len(sites)):
        # The cell is kept relative to its site.
        corners = len(hull)
        for corner in range(corners):
            cell[corner, 0] = hull[corner, 0] - sites[i, 0]
            cell[corner, 1] = hull[corner, 1] - sites[i, 1]
        reach = np.inf
        for turn in range(1, len(sites)):
            # Sites with nearby indices come first: on the spiral they cut the cell down soonest.
            j = i + (turn + 1) // 2 if turn % 2 else i - turn // 2
            j = j - len(sites) if j >= len(sites) else j
            x, y = sites[j, 0] - sites[i, 0], sites[j, 1] - sites[i, 1]
            if 0 < x * x + y * y < reach:
                corners, reach = _clip(cell, corners, x, y, spare)
                cell, spare = spare, cell
        area, x, y = area_and_centre(cell[: max(corners, 1)])
        if area:
            moved[i, 0] += x
            moved[i, 1] += y
    return moved


@njit(cache=True, nogil=True, inline="always")
def _clip(
    cell: np.ndarray, corners: int, x: float, y: float, clipped: np.ndarray
) -> tuple[int, float]:
    """Keep the part nearer the origin than (x, y).

    Returns its corner count, and the squared distance beyond which no site can cut it again.
    """
    limit = (x * x + y * y) / 2
    kept = 0
    last_x, last_y = cell[corners - 1, 0], cell[corners - 1, 1]
    last_side = last_x * x + last_y * y - limit
    for corner in range(corners):
        next_x, next_y = cell[corner, 0], cell[corner, 1]
        side = next_x * x + next_y * y - limit
        if (side <= 0) != (last_side <= 0) and kept < len(clipped):
            share = last_side / (last_side - side)
            clipped[kept, 0] = last_x + share * (next_x - last_x)
            clipped[kept, 1] = last_y + share * (next_y - last_y)
            kept += 1
        if side <= 0 and kept < len(clipped):
            clipped[kept, 0], clipped[kept, 1] = next_x, next_y
            kept += 1
        last_x, last_y, last_side = next_x, next_y, side
    farthest = 0.0
    for corner in range(kept):
        farthest = max(farthest, clipped[corner, 0] ** 2 + clipped[corner, 1] ** 2)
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
