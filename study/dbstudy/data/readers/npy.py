"""One NumPy array."""

from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import from_array
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_record
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> RawData | Table:
    array = read_npy(path)
    if array.dtype.names and array.ndim == 1:
        return table_from_record(str(path), array)
    raw = from_array(str(path), array, options)
    raw.is_borrowed = True
    return raw


def read_npy(path: Path) -> NDArray[Any]:
    try:
        # Mapped, so that an oversized file is refused, or sampled, without being loaded.
        array: NDArray[Any] = np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, OSError, EOFError, TokenError) as error:
        raise not_numpy(path, error) from None
    return array


def not_numpy(path: Path, error: Exception) -> UserError:
    if "Python objects" in str(error) or "Object arrays" in str(error):
        return UserError(
            f"{path} holds pickled Python objects, which are never loaded because they can run "
            "code. Save it again with array.astype(float), and labels with array.astype(str)."
        )
    return UserError(f"{path} is not a whole NumPy file. Save or copy it again.")
