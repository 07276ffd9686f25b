"""From an array or a sparse matrix to rows of features."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.limits import check_size
from dbstudy.data.matrices import Matrix, column_of, is_sparse
from dbstudy.data.names import matching_names, numbered_apart
from dbstudy.data.options import COLUMN_OPTIONS, ReadOptions
from dbstudy.data.pictures import as_images, square_images
from dbstudy.data.raw import RawData
from dbstudy.data.row_ids import as_text, row_numbers
from dbstudy.data.tables.identifiers import counts_rows
from dbstudy.data.wording import quoted
from dbstudy.errors import UserError
from dbstudy.messages import Words

NUMBERED_ROWS = "IDs: the rows are numbered from 0."


def from_array(name: str, data: Any, options: ReadOptions) -> RawData:
    """Rows of numbers, or a stack of images."""
    options.refuse(f"{name} has no named columns", *COLUMN_OPTIONS)
    array: Matrix = (
        as_sparse(name, data) if is_sparse(data) else numeric_array(name, "the data", data)
    )
    if array.ndim < 2 or 0 in array.shape:
        raise UserError(
            f"{name}: the data has shape {array.shape}. It needs one row of numbers per point."
        )
    if array.ndim > 2:
        options.refuse(f"{name} has more than rows and columns", "transpose")
    if options.transpose:
        array = array.T.tocsr() if is_sparse(array) else array.T
    rows, columns = array.shape[0], math.prod(array.shape[1:])
    check_size(name, rows, columns, options.sample, getattr(array, "nnz", None))
    values = array.reshape(rows, columns)
    images = None if is_sparse(array) else _images_in(name, array, options)
    stem = "column" if images is None else "pixel"
    names = tuple(f"{stem} {number}" for number in range(columns))
    notes: list[Words] = [NUMBERED_ROWS]
    notes += [
        f"Check {quoted(names[at])}: it counts the rows, and is used as a feature. "
        "If it is an ID, remove it from the array."
        for at in {0, columns - 1}
        if images is None and counts_rows(column_of(values, at))
    ]
    return RawData(name, values, names, "index", row_numbers(rows), images=images, notes=notes)


def _images_in(name: str, array: NDArray[Any], options: ReadOptions) -> NDArray[np.uint8] | None:
    if array.ndim == 3 and array.shape[1] == 1 and not options.as_released:
        return None  # Models return each vector as a batch of one.
    if array.ndim == 3 or (array.ndim == 4 and {array.shape[1], array.shape[3]} & {1, 3, 4}):
        return as_images(name, array, len(array))
    return square_images(array.reshape(len(array), -1), options.as_released)


def from_named_matrix(
    name: str,
    data: Any,
    ids: tuple[str, Iterable[str]],
    columns: Iterable[str],
    options: ReadOptions,
) -> RawData:
    """A matrix whose rows and columns have names. `ids` is a heading and the rows' names."""
    options.refuse(f"{name} says itself what its rows are", "transpose")
    values = as_sparse(name, data) if is_sparse(data) else numeric_array(name, "the data", data)
    names, row_names = numbered_apart(columns), as_text(ids[1])
    if values.shape != (len(row_names), len(names)):
        raise UserError(
            f"{name} has a matrix of shape {values.shape}, but names for {len(row_names):,} rows "
            f"and {len(names):,} columns. Export them together again."
        )
    if options.features or options.ignore:
        position = {column: at for at, column in enumerate(names)}
        ignored = set(matching_names(name, position, options.ignore, "ignore"))
        chosen = matching_names(name, position, options.features, "features") or names
        names = [column for column in chosen if column not in ignored]
        values = values[:, [position[column] for column in names]]
    if 0 in values.shape:
        raise UserError(
            f"{name} has no rows or no features to use. Check the file and the options."
        )
    return RawData(name, values, tuple(names), ids[0], row_names)


def as_sparse(name: str, data: Any) -> Matrix:
    from scipy.sparse import csr_array

    _require_real(name, "the data", data.dtype)
    matrix = csr_array(data, dtype=np.result_type(data.dtype, np.float32))
    if not matrix.has_canonical_format:
        matrix = matrix.copy()  # It may share its arrays with the caller's.
        matrix.sum_duplicates()
    return matrix


def as_projection(name: str, projection: Any, rows: int) -> NDArray[np.float64]:
    array = numeric_array(name, "the projection", projection)
    if array.shape != (rows, 2):
        raise UserError(
            f"{name}: the projection has shape {array.shape}. "
            f"It needs an x and a y for each row of the data: ({rows}, 2)."
        )
    return np.array(array, dtype=np.float64)


def numeric_array(name: str, what: str, data: Any) -> NDArray[Any]:
    if is_sparse(data):
        data = data.toarray()
    if hasattr(data, "detach"):  # A PyTorch tensor, perhaps with gradients or on a GPU.
        data = data.detach().cpu()
    if np.ma.isMaskedArray(data):
        data = np.ma.filled(data.astype(np.float64), np.nan)
    try:
        array = np.asarray(data)
        if array.dtype.kind == "O" and array.ndim == 1 and any(map(np.ndim, array)):
            array = _stacked(array)
        if array.dtype.kind in "OUS":
            array = array.astype(np.float64)
    except (ValueError, TypeError, OverflowError):
        raise UserError(
            f"{name}: {what} must be equally long rows of numbers{_first_bad_row(data)}."
        ) from None
    _require_real(name, what, array.dtype)
    return array.view(np.uint8) if array.dtype.kind == "b" else array


def _stacked(vectors: NDArray[np.object_]) -> NDArray[Any]:
    """As in a column of embeddings, where a missing one is None, NaN or empty."""
    is_there = np.array([np.ndim(vector) > 0 and len(vector) > 0 for vector in vectors])
    present = np.array(vectors[is_there].tolist())
    if is_there.all():
        return present
    rows = np.full((len(vectors), *present.shape[1:]), np.nan, np.result_type(present, np.float32))
    rows[is_there] = present
    return rows


def _require_real(name: str, what: str, dtype: np.dtype) -> None:
    if dtype.kind not in "biuf":
        raise UserError(f"{name}: {what} must be real numbers, not {dtype}. Convert it.")


def _first_bad_row(data: Any) -> str:
    for index, row in enumerate(data if isinstance(data, list | tuple | np.ndarray) else ()):
        try:
            if np.asarray(row, dtype=np.float64).shape != np.shape(data[0]):
                return f", but the row at index {index} differs in length from the first"
        except (ValueError, TypeError, OverflowError):
            return f", but the row at index {index} is {quoted(str(row))}"
    return ""
