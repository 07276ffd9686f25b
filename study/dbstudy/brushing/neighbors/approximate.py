"""Approximate nearest neighbours, from faiss's inverted file.

The rows are sorted into cells, and each row is compared with those of the nearest few cells. How
many cells that takes depends on the data, so it is tried on a sample first.
"""

from importlib.util import find_spec
from typing import Any

import numpy as np

from dbstudy.brushing.neighbors.nearest import centred_float32
from dbstudy.progress import Progress, unreported

NEIGHBORS = 30
_WANTED_RECALL = 0.97
# For each row. It bounds the time on data with no clusters, which no index can search well.
_MOST_COMPARED = 5000
_SAMPLED_ROWS = 300
_TRAINING_ROWS_PER_CELL = 40
_TRAINING_ROUNDS = 6
_BLOCK_ROWS = 20_000
_STAGE = "Finding neighbours"


def is_available() -> bool:
    return find_spec("faiss") is not None


def approximate_neighbors(
    data: np.ndarray, progress: Progress | None = None
) -> tuple[np.ndarray, float]:
    """Each point's neighbours, nearest first, and the share of a sample's true ones among them."""
    import faiss

    progress = progress or unreported
    count, dimensions = data.shape
    progress(_STAGE, 0, count)
    rows = centred_float32(data)
    k = min(NEIGHBORS, count - 1)
    cells = max(min(round(2 * count**0.5), count // _TRAINING_ROWS_PER_CELL), 1)
    index: Any = faiss.index_factory(dimensions, f"IVF{cells},Flat")
    index.cp.niter = _TRAINING_ROUNDS
    index.cp.min_points_per_centroid = 1
    index.cp.max_points_per_centroid = _TRAINING_ROWS_PER_CELL
    index.train(rows)
    index.add(rows)
    # Thousands of equal rows share one cell, and would all be compared with each other.
    index.max_codes = 3 * _MOST_COMPARED

    # One sample chooses the effort and another measures the result, which it would flatter.
    trying, checking = np.random.default_rng(0).integers(count, size=(2, _SAMPLED_ROWS))
    radii = _true_radii(rows, trying, k)
    most_cells = max(_MOST_COMPARED * cells // count, 1)
    while index.nprobe < min(most_cells, cells):
        if _recall(rows, trying, _search(index, rows, trying, k), radii) >= _WANTED_RECALL:
            break
        index.nprobe = min(index.nprobe + max(index.nprobe // 3, 1), most_cells)

    neighbors = np.empty((count, k), dtype=np.int32)
    # Cell by cell, so that the rows compared stay in the processor's cache.
    order = np.concatenate([_rows_in_cell(index, cell) for cell in range(cells)])
    for start in range(0, count, _BLOCK_ROWS):
        block = order[start : start + _BLOCK_ROWS]
        neighbors[block] = _search(index, rows, block, k)
        progress(_STAGE, start + len(block), count)
    return neighbors, _recall(rows, checking, neighbors[checking], _true_radii(rows, checking, k))


def _rows_in_cell(index: Any, cell: int) -> np.ndarray:
    from faiss.contrib.inspect_tools import get_invlist

    return get_invlist(index.invlists, cell)[0]


def _search(index: Any, rows: np.ndarray, points: np.ndarray, k: int) -> np.ndarray:
    import faiss

    found = index.search(rows[points], k + 1)[1]
    if (short := found[:, -1] < 0).any():  # their cells held too few rows
        everywhere = faiss.SearchParametersIVF()
        everywhere.nprobe, everywhere.max_codes = index.nlist, index.max_codes
        found[short] = index.search(rows[points[short]], k + 1, params=everywhere)[1]
    # Among equal rows a point need not come first in its own list, or be in it at all.
    itself = found == points[:, None]
    itself[:, -1] |= ~itself.any(axis=1)
    return found[~itself].reshape(-1, k)


def _true_radii(rows: np.ndarray, points: np.ndarray, k: int) -> np.ndarray:
    """The distance to the k-th neighbour, found by comparing with every row."""
    import faiss

    return _distances(rows, points, faiss.knn(rows[points], rows, k + 1)[1]).max(axis=1)


def _recall(rows: np.ndarray, points: np.ndarray, found: np.ndarray, radii: np.ndarray) -> float:
    """By distance, so that a row as near as a true neighbour counts as one."""
    return float(np.mean(_distances(rows, points, found) <= radii[:, None]))


def _distances(rows: np.ndarray, points: np.ndarray, others: np.ndarray) -> np.ndarray:
    return np.linalg.norm(rows[others] - rows[points, None], axis=2)
