"""Exact k nearest neighbours, with ties to the lower index on every machine.

A float32 matrix product shortlists candidates, allowing for its worst rounding error. A float64
sum in a fixed order then ranks them. Library searches leave ties and near ties to the BLAS in use,
which would keep a run from replaying on another computer.
"""

import numpy as np
from numba import njit

from dbstudy.brushing.blocks import Progress, in_blocks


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
    rough = _centred_float32(data)
    norms = np.einsum("ij,ij->i", rough, rough, dtype=np.float64)
    errors = 2 * (dimensions + 8) * float(np.finfo(np.float32).eps) * norms + 1e-30
    columns = np.ascontiguousarray(rough.T)
    neighbors = np.empty((count, k), dtype=np.int32)

    def search(start: int, stop: int) -> None:
        _rank_block(data, rough[start:stop] @ columns, norms, errors, start, neighbors)

    in_blocks(search, count, "Finding neighbours", progress)
    return neighbors


def _centred_float32(data: np.ndarray) -> np.ndarray:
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
    least_norms = norms - errors
    lower = np.empty(count)
    candidates = np.empty(count, dtype=np.int64)
    for row in range(len(products)):
        i = start + row
        # Bounds on the squared distance, less the point's own norm, which ranks nothing.
        for j in range(count):
            lower[j] = least_norms[j] - 2.0 * products[row, j]
        lower[i] = np.inf
        found = _shortlist(lower, errors, 2 * errors[i], k, candidates)
        shortlist = candidates[:found]
        order = np.argsort(squared_distances(data, i, shortlist), kind="mergesort")
        neighbors[i] = shortlist[order[:k]]


@njit(cache=True, nogil=True)
def _shortlist(
    lower: np.ndarray, errors: np.ndarray, slack: float, k: int, candidates: np.ndarray
) -> int:
    """Fill `candidates`, in index order, with every point that may be among the k nearest."""
    limit = np.inf
    found = 0
    prune_at = 4 * k
    for j in range(len(lower)):
        if lower[j] < limit:
            candidates[found] = j
            found += 1
            if found == prune_at:
                found, limit = _prune(lower, errors, slack, k, candidates[:found])
                prune_at = found + 3 * k
    return _prune(lower, errors, slack, k, candidates[:found])[0]


@njit(cache=True, nogil=True)
def _prune(
    lower: np.ndarray, errors: np.ndarray, slack: float, k: int, candidates: np.ndarray
) -> tuple[int, float]:
    upper = lower[candidates] + 2 * errors[candidates]
    limit = np.partition(upper, k - 1)[k - 1] + slack
    kept = 0
    for j in candidates:
        candidates[kept] = j
        kept += lower[j] <= limit
    return kept, limit
