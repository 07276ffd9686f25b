"""What dense and sparse matrices are both asked, answered without copying either."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = Any
"""A two-dimensional NumPy array, or a `scipy.sparse.csr_array`."""

_BLOCK_VALUES = 1 << 18


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocsr")  # Importing scipy.sparse to ask would slow every start.


def dense(matrix: Matrix) -> NDArray[Any]:
    return np.asarray(matrix.toarray() if is_sparse(matrix) else matrix)


def stored_values(matrix: Matrix) -> NDArray[Any]:
    return np.asarray(matrix.data if is_sparse(matrix) else matrix)


def column_of(matrix: Matrix, at: int) -> NDArray[Any]:
    return dense(matrix[:, [at]]).ravel()


def column_ranges(matrix: Matrix) -> tuple[NDArray[Any], NDArray[Any]]:
    return dense(matrix.min(axis=0)).ravel(), dense(matrix.max(axis=0)).ravel()


def blank_cells(matrix: Matrix) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows and the columns of the cells that are NaN or infinite."""
    if matrix.dtype.kind != "f":
        return np.empty(0, np.intp), np.empty(0, np.intp)
    if is_sparse(matrix):
        at = np.flatnonzero(~np.isfinite(matrix.data))
        return np.searchsorted(matrix.indptr, at, side="right") - 1, matrix.indices[at]
    with np.errstate(all="ignore"):
        suspects = np.flatnonzero(~np.isfinite(matrix.sum(axis=1)))
    rows, columns = np.nonzero(~np.isfinite(matrix[suspects]))
    return suspects[rows], columns


def distinct_rows(matrix: Matrix) -> int:
    """Counted by a 64-bit hash of each row."""
    if is_sparse(matrix):
        bits = matrix.data.astype(np.float64).view(np.uint64)
        bits ^= bits >> np.uint64(32)
        words = type(matrix)((bits, matrix.indices, matrix.indptr), shape=matrix.shape)
        hashes = words @ _multipliers(matrix.shape[1])
    else:
        row_bytes = matrix.shape[1] * matrix.itemsize
        words = np.ascontiguousarray(matrix).view(np.uint8 if row_bytes % 4 else np.uint32)
        multipliers, step = _multipliers(words.shape[1]), 1 + _BLOCK_VALUES // words.shape[1]
        starts = range(0, len(words), step)
        hashes = np.concatenate([words[start : start + step] @ multipliers for start in starts])
    return 1 + int(np.count_nonzero(np.diff(np.sort(hashes))))


def _multipliers(length: int) -> NDArray[np.uint64]:
    return np.random.default_rng(0).integers(2**64, size=length, dtype=np.uint64) | np.uint64(1)
