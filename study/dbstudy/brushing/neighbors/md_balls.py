"""Which points lie within an MD radius of which."""

import numpy as np
from numba import njit

from dbstudy.brushing.neighbors.nearest import squared_distance


@njit(cache=True, nogil=True)
def distances_to_rank(data: np.ndarray, neighbors: np.ndarray, rank: int) -> np.ndarray:
    """Each point's distance to its neighbour of that rank, counted from 0."""
    distances = np.empty(len(data))
    for i in range(len(data)):
        distances[i] = np.sqrt(squared_distance(data, i, neighbors[i, rank]))
    return distances


@njit(cache=True, nogil=True)
def count_balls(
    data: np.ndarray,
    neighbors: np.ndarray,
    centres: np.ndarray,
    radius: float,
    step: int,
    counts: np.ndarray,
) -> None:
    """Add `step` to a point's count for each of the `centres` within `radius`, itself included."""
    for centre in centres:
        listed = neighbors[centre]
        if _is_within(data, centre, listed[-1], radius):
            # The ball may reach beyond the listed neighbours.
            for j in range(len(data)):
                if _is_within(data, centre, j, radius):
                    counts[j] += step
        else:
            counts[centre] += step
            for j in listed:
                if not _is_within(data, centre, j, radius):
                    break
                counts[j] += step


@njit(cache=True, nogil=True, inline="always")
def _is_within(data: np.ndarray, i: int, j: int, radius: float) -> bool:
    """Gives up as soon as the sum is clearly too large."""
    too_large = radius * radius * (1 + 1e-9)
    total = 0.0
    for column in range(data.shape[1]):
        gap = data[i, column] - data[j, column]
        total += gap * gap
        if total > too_large:
            return False
    return np.sqrt(total) <= radius
