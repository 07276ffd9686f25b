"""Compiled choice of the points to draw, and of those among them that get a picture."""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def drawn_points(
    positions: np.ndarray,
    bounds: tuple[float, float, float, float],
    tickets: np.ndarray,
    groups: np.ndarray,
    limits: np.ndarray,
) -> np.ndarray:
    """The points within `bounds` whose ticket is below their group's limit, in ascending order."""
    left, top, right, bottom = bounds
    found, count = np.empty(len(tickets), np.int64), 0
    for i in range(len(tickets)):
        found[count] = i
        count += tickets[i] < limits[groups[i]]
    kept = 0
    for k in range(count):
        i = found[k]
        x, y = positions[i, 0], positions[i, 1]
        found[kept] = i
        kept += (x > left) & (x < right) & (y > top) & (y < bottom)
    return found[:kept].copy()


@njit(cache=True, nogil=True)
def spaced_points(
    positions: np.ndarray,
    bounds: tuple[float, float, float, float],
    tickets: np.ndarray,
    spacing: float,
) -> np.ndarray:
    """A random choice of points, of which no two are nearer than `spacing` along both axes.

    Each small cell offers its lowest ticket, and the offers are taken, lowest first, where there
    is still room. So every crowd gets pictures, and each shows a random point of its place.
    """
    left, top, right, bottom = bounds
    cell = spacing / 3
    rows, columns = int((bottom - top) / cell) + 1, int((right - left) / cell) + 1
    offers = np.full(rows * columns, -1, np.int64)
    for i in range(len(positions)):
        x, y = positions[i, 0], positions[i, 1]
        if left <= x < right and top <= y < bottom:
            place = int((y - top) / cell) * columns + int((x - left) / cell)
            if offers[place] < 0 or tickets[i] < tickets[offers[place]]:
                offers[place] = i
    places = np.flatnonzero(offers >= 0)
    chosen = np.zeros(len(offers), np.bool_)
    for place in places[np.argsort(tickets[offers[places]])]:
        i, row, column = offers[place], place // columns, place % columns
        has_room = True
        for near_row in range(max(0, row - 3), min(rows, row + 4)):
            for near_column in range(max(0, column - 3), min(columns, column + 4)):
                near = near_row * columns + near_column
                if chosen[near]:
                    across = abs(positions[offers[near], 0] - positions[i, 0])
                    down = abs(positions[offers[near], 1] - positions[i, 1])
                    has_room &= max(across, down) >= spacing
        chosen[place] = has_room
    return offers[chosen]
