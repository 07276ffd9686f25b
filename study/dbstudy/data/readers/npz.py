"""A NumPy archive: named arrays, or a sparse matrix as SciPy saves it."""

import zipfile
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import from_array
from dbstudy.data.limits import check_size
from dbstudy.data.named_arrays import from_named_arrays
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.readers.npy import not_numpy
from dbstudy.data.text import open_bytes


def read(path: Path, options: ReadOptions) -> RawData:
    members = _read_members(path, options)
    if {"format", "shape", "data"} <= members.keys():
        del members
        return from_array(str(path), _read_sparse(path), options)
    return from_named_arrays(str(path), members, options)


def _read_sparse(path: Path) -> Any:
    from scipy.sparse import load_npz

    try:
        with open_bytes(path) as file:
            matrix = load_npz(file)
        if hasattr(matrix, "check_format"):
            matrix.check_format()
    except (ValueError, KeyError, TypeError, NotImplementedError) as error:
        raise not_numpy(path, error) from None
    return matrix


def _read_members(path: Path, options: ReadOptions) -> dict[str, Any]:
    try:
        with open_bytes(path) as file, zipfile.ZipFile(file) as archive:
            return {
                name.removesuffix(".npy"): _read_member(path, archive, name, options)
                for name in archive.namelist()
                if name.endswith(".npy")
            }
    except (ValueError, RuntimeError, TokenError, zipfile.BadZipFile) as error:
        raise not_numpy(path, error) from None


def _read_member(
    path: Path, archive: zipfile.ZipFile, name: str, options: ReadOptions
) -> NDArray[Any]:
    with archive.open(name) as file:
        if np.lib.format.read_magic(file) == (1, 0):
            shape, _, _ = np.lib.format.read_array_header_1_0(file)
            if len(shape) > 1 and not options.transpose:
                check_size(str(path), shape[0], 1, options.sample)
        file.seek(0)
        return np.lib.format.read_array(file, allow_pickle=False)
