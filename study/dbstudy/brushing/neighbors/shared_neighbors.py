"""Shared-nearest-neighbour similarity, W Wᵀ, without ever holding it whole.

Row p of W gives p's m-th neighbour the weight k + 1 − m.
"""

import numpy as np
from numba import njit

from dbstudy.brushing.neighbors.blocks import in_blocks
from dbstudy.progress import Progress

_STAGE = "Comparing neighbourhoods"
_LISTED_BLOCK_ROWS = 10_000


@njit(cache=True, nogil=True)
def densities(neighbors: np.ndarray) -> np.ndarray:
    """The row sums of W Wᵀ, as W times W's column sums."""
    count, k = neighbors.shape
    column_sums = np.zeros(count)
    for p in range(count):
        for rank in range(k):
            column_sums[neighbors[p, rank]] += k - rank
    density = np.zeros(count)
    for p in range(count):
        for rank in range(k):
            density[p] += (k - rank) * column_sums[neighbors[p, rank]]
    return density


@njit(cache=True, nogil=True)
def reverse_index(lists: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Who lists q, and at which rank: entries `starts[q]` to `starts[q + 1]` of the other two."""
    count, length = lists.shape
    starts = np.zeros(count + 1, dtype=np.int64)
    for p in range(count):
        for q in lists[p]:
            starts[q + 1] += 1
    starts = np.cumsum(starts)
    free = starts[:-1].copy()
    owners = np.empty(count * length, dtype=np.uint32)
    ranks = np.empty(count * length, dtype=np.int16)
    for p in range(count):
        for rank in range(length):
            q = lists[p, rank]
            owners[free[q]] = p
            ranks[free[q]] = rank
            free[q] += 1
    return starts, owners, ranks


def listed_similarities(
    neighbors: np.ndarray, length: int, progress: Progress | None = None
) -> np.ndarray:
    """Each point's similarity to each of its first `length` neighbours."""
    similarities = np.empty((len(neighbors), length), dtype=np.int32)
    order = _related_together(neighbors)

    def compare(start: int, stop: int) -> None:
        _compare_listed(neighbors, order[start:stop], similarities)

    in_blocks(compare, len(neighbors), _STAGE, progress, _LISTED_BLOCK_ROWS)
    return similarities


def most_similar_listed(
    neighbors: np.ndarray, progress: Progress | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """As `most_similar`, but among a point's own neighbours, which takes linear time."""
    similarities = listed_similarities(neighbors, neighbors.shape[1], progress)
    order = np.argsort(-similarities, axis=1, kind="stable")
    return np.take_along_axis(neighbors, order, 1), np.take_along_axis(similarities, order, 1)


def _related_together(neighbors: np.ndarray) -> np.ndarray:
    """Points with the same lowest neighbour share many others, whose lists then stay cached."""
    return np.argsort(neighbors.min(axis=1))


@njit(cache=True, nogil=True)
def _compare_listed(neighbors: np.ndarray, points: np.ndarray, similarities: np.ndarray) -> None:
    count, k = neighbors.shape
    weights = np.zeros(count, dtype=np.int16)
    for p in points:
        for rank in range(k):
            weights[neighbors[p, rank]] = k - rank
        for place in range(similarities.shape[1]):
            q, total = neighbors[p, place], 0
            for rank in range(k):
                total += weights[neighbors[q, rank]] * (k - rank)
            similarities[p, place] = total
        for rank in range(k):
            weights[neighbors[p, rank]] = 0


def most_similar(
    neighbors: np.ndarray, length: int, progress: Progress | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Each point's `length` most similar other points, and those similarities."""
    count = len(neighbors)
    starts, owners, ranks = reverse_index(neighbors)
    similar = np.empty((count, length), dtype=np.int32)
    similarities = np.empty((count, length), dtype=np.int64)
    order = _related_together(neighbors)

    def compare(start: int, stop: int) -> None:
        _compare_block(neighbors, starts, owners, ranks, order[start:stop], similar, similarities)

    in_blocks(compare, count, _STAGE, progress)
    return similar, similarities


@njit(cache=True, nogil=True)
def _compare_block(
    neighbors: np.ndarray,
    starts: np.ndarray,
    owners: np.ndarray,
    ranks: np.ndarray,
    points: np.ndarray,
    similar: np.ndarray,
    similarities: np.ndarray,
) -> None:
    count, k = neighbors.shape
    row = np.empty(count, dtype=np.int32)  # at most k³/3, which fits up to 3 million points
    for p in points:
        row[:] = 0
        for rank in range(k):
            shared = neighbors[p, rank]
            its_owners = owners[starts[shared] : starts[shared + 1]]
            its_ranks = ranks[starts[shared] : starts[shared + 1]]
            for entry in range(len(its_owners)):
                row[its_owners[entry]] += (k - rank) * (k - its_ranks[entry])
        row[p] = -1
        _keep_largest(row, similar[p], similarities[p])


@njit(cache=True, nogil=True)
def _keep_largest(row: np.ndarray, indices: np.ndarray, values: np.ndarray) -> None:
    """Insertion into a short sorted list; an equal value never overtakes an earlier one."""
    values[:] = -1
    least = -1
    for q in range(len(row)):
        if row[q] > least:
            place = len(values) - 1
            while place > 0 and values[place - 1] < row[q]:
                values[place] = values[place - 1]
                indices[place] = indices[place - 1]
                place -= 1
            values[place] = row[q]
            indices[place] = q
            least = values[-1]
