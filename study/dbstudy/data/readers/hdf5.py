"""HDF5 files of single cells: AnnData's .h5ad, and the .h5 of 10x Genomics."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from dbstudy.data.limits import check_size
from dbstudy.data.optional import require
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.single_cell import from_annotated, from_counts
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> RawData:
    with _opened(path) as file:
        if "obs" in file and "var" in file:
            return _read_anndata(path, file, options)
        if "matrix/barcodes" in file:
            return _read_tenx(path, file["matrix"], options)
        keys = listing(map(quoted, file), 12)
    raise UserError(
        f"{path} is an HDF5 file, but not one of AnnData or 10x Genomics; "
        f"it holds {keys or 'nothing'}. "
        'Save the array that you want with numpy.save("data.npy", h5py.File(FILE)[NAME][:]).'
    )


def read_annotations(path: Path) -> Any:
    """An AnnData file's `obs`, as a DataFrame."""
    with _opened(path) as file:
        if "obs" not in file:
            raise UserError(f"{path} is not an AnnData file. Save its annotations as CSV.")
        return _read_frame(path, file["obs"])


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    h5py = require("h5py", "anndata", path)
    try:
        # anndata warns about older forms of the file.
        with h5py.File(path, "r") as file, warnings.catch_warnings(action="ignore"):
            yield file
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
        raise UserError(
            f"{path} cannot be read as HDF5 ({error}). "
            "Close it in other programs, or save or copy it again."
        ) from None


def _read_frame(path: Path, element: Any) -> Any:
    if "_index" not in element.attrs:
        raise UserError(
            f"{path} has the form that anndata wrote before 0.7. Save it again with "
            'anndata.read_h5ad(FILE).write_h5ad("new.h5ad").'
        )
    return require("anndata.io", "anndata", path).read_elem(element)


def _read_anndata(path: Path, file: Any, options: ReadOptions) -> RawData:
    """Only the parts that are used are read, since the counts alone may fill the memory."""
    read_elem = require("anndata.io", "anndata", path).read_elem

    def stored(element: Any) -> Any:
        shape = _shape(element)
        if not options.features:
            values = len(element["data"]) if "shape" in element.attrs else None
            check_size(str(path), shape[0], shape[-1], options.sample, values)
        matrix = read_elem(element)
        if hasattr(matrix, "check_format"):
            matrix.check_format()
        return matrix

    layers = {**({"X": file["X"]} if "X" in file else {}), **file.get("layers", {})}
    obsm = {
        key: element for key, element in file.get("obsm", {}).items() if len(_shape(element)) == 2
    }
    return from_annotated(
        str(path),
        _read_frame(path, file["obs"]),
        _read_frame(path, file["var"]).index,
        {key: partial(stored, element) for key, element in layers.items() if _shape(element)},
        {key: (_shape(element)[1], partial(stored, element)) for key, element in obsm.items()},
        options,
    )


def _shape(element: Any) -> tuple[int, ...]:
    return tuple(map(int, getattr(element, "shape", None) or element.attrs.get("shape", ())))


def _read_tenx(path: Path, group: Any, options: ReadOptions) -> RawData:
    from scipy.sparse import csr_array

    genes, cells = map(int, group["shape"])
    check_size(str(path), cells, genes, options.sample, len(group["data"]))
    parts = (group["data"].astype(np.float32)[:], group["indices"][:], group["indptr"][:])
    matrix = csr_array(parts, shape=(cells, genes))
    matrix.check_format()
    barcodes, names = (group[key].asstr()[:] for key in ("barcodes", "features/name"))
    return from_counts(str(path), matrix, barcodes, names, options)
