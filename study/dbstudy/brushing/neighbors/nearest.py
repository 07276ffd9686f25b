"""Exact k nearest neighbours, with ties to the lower index on every machine.

A float32 matrix product shortlists candidates, allowing for its worst rounding error. A float64
sum in a fixed order then ranks them. Library searches leave ties and near ties to the BLAS in use,
which would keep a run from replaying on another computer.
"""

import numpy as np
from numba import njit

from dbstudy.brushing.neighbors.blocks import in_blocks
from dbstudy.progress import Progress


@njit(cache=True, nogil=True, inline="always")
def squared_distance(data: np.ndarray, i: int, j: int) -> float:
    total = 0.0
    for column in range(data.shape[1]):
        gap = data[i, column] - data[j, column]
        total += gap * gap
    return total


@njit(cache=True, nogil=True)
def squared_distances(data: np.ndarray, i: int, others: np.ndarray) -> np.ndarray:
    result = np.empty(len(others))
    for place, j in enumerate(others):
        result[place] = squared_distance(data, i, j)
    return result


def nearest_neighbors(data: np.ndarray, k: int, progress: Progress | None = None) -> np.ndarray:
    """An n × k array of each point's neighbours, nearest first, itself left out."""
    count, dimensions = data.shape
    rough = centred_float32(data)
    norms = np.einsum("ij,ij->i", rough, rough, dtype=np.float64)
    errors = 2 * (dimensions + 8) * float(np.finfo(np.float32).eps) * norms + 1e-30
    columns = np.ascontiguousarray(rough.T)
    neighbors = np.empty((count, k), dtype=np.int32)

    def search(start: int, stop: int) -> None:
        _rank_block(data, rough[start:stop] @ columns, norms, errors, start, neighbors)

    in_blocks(search, count, "Finding neighbours", progress)
    return neighbors


def centred_float32(data: np.ndarray) -> np.ndarray:
    """Centring keeps rounding small beside the distances; scaling keeps float32 finite."""
    scale = float((data.max(axis=0) - data.min(axis=0)).max()) or 1.0
    centred = data - data.mean(axis=0)
    centred /= scale
    return centred.astype(np.float32)


@njit(cache=True, nogil=True)
def _rank_block(
    data: np.ndarray,
    products: np.ndarray,
    norms: np.ndarray,
    errors: np.ndarray,
    start: int,
    neighbors: np.ndarray,
) -> None:
    count, k = neighbors.shape
    lower, heap, distances = np.empty(count), np.empty(k), np.empty(k)
    candidates = np.empty(count, dtype=np.int64)
    for row in range(len(products)):
        i = start + row
        # Bounds on the squared distance, less the point's own norm, which ranks nothing.
        for j in range(count):
            lower[j] = norms[j] - errors[j] - 2.0 * products[row, j]
        lower[i] = np.inf
        found, limit = _shortlist(lower, errors, 2 * errors[i], heap, candidates)
        kept = 0
        for j in candidates[:found]:
            if lower[j] <= limit:
                kept = _insert(j, squared_distance(data, i, j), kept, neighbors[i], distances)


# The two below are written out because numba takes many seconds to compile numpy's sorts.


@njit(cache=True, nogil=True)
def _shortlist(
    lower: np.ndarray, errors: np.ndarray, slack: float, heap: np.ndarray, candidates: np.ndarray
) -> tuple[int, float]:
    """Fill `candidates` in index order; the k nearest are among those with `lower` in the limit.

    `heap` is a max-heap of the k least upper bounds so far. Returns the count and the limit.
    """
    heap.fill(np.inf)
    found, limit = 0, np.inf
    for j in range(len(lower)):
        if lower[j] < limit:
            candidates[found] = j
            found += 1
            upper = lower[j] + 2 * errors[j]
            if upper < heap[0]:
                place, child = 0, 1
                while child < len(heap):
                    child += child + 1 < len(heap) and heap[child + 1] > heap[child]
                    if heap[child] <= upper:
                        break
                    heap[place] = heap[child]
                    place, child = child, 2 * child + 1
                heap[place] = upper
                limit = heap[0] + slack
    return found, limit


@njit(cache=True, nogil=True)
def _insert(j: int, distance: float, kept: int, nearest: np.ndarray, distances: np.ndarray) -> int:
    """Put j among the `kept` nearest, after any that are as near; return how many are kept."""
    if kept == len(nearest) and distance >= distances[-1]:
        return kept
    place = min(kept, len(nearest) - 1)
    while place > 0 and distances[place - 1] > distance:
        nearest[place], distances[place] = nearest[place - 1], distances[place - 1]
        place -= 1
    nearest[place], distances[place] = j, distance
    return min(kept + 1, len(nearest))
