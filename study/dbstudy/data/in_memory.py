"""Data that is handed over in Python."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from dbstudy.data.arrays import from_array, from_named_matrix
from dbstudy.data.names import find_name
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.row_ids import as_text
from dbstudy.data.single_cell import from_anndata
from dbstudy.data.tables.side_columns import annotate_from_frame
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_arrow, table_from_frame, table_from_record
from dbstudy.errors import UserError

_SPARSE_SHARE = 0.9


def read_object(source: Any, options: ReadOptions) -> RawData | Table:
    if hasattr(source, "to_frame"):
        source = source.to_frame()
    if _is_plain_table(source):
        source = _as_frame(source)
    if hasattr(source, "iloc"):
        return _read_frame(source, options)
    if hasattr(source, "__arrow_c_stream__"):  # A table of Arrow, Polars or DuckDB.
        return table_from_arrow("The table", pa.table(source))
    if getattr(getattr(source, "dtype", None), "names", None):
        return table_from_record("The array", source)
    if hasattr(source, "obsm"):
        raw = from_anndata("The AnnData", source, options)
    else:
        raw = from_array("The array", source, options)
    raw.is_borrowed = True
    return raw


def _is_plain_table(source: Any) -> bool:
    """A dictionary of columns, or a list of records."""
    first = source[0] if isinstance(source, list) and source else source
    return isinstance(first, dict) and not hasattr(first, "tocsr")


def _as_frame(source: Any) -> Any:
    import pandas as pd

    try:
        return pd.DataFrame(source)
    except (ValueError, TypeError, AttributeError) as error:
        raise UserError(
            f"The data does not make a table ({error}). Give an array or a DataFrame."
        ) from None


def _read_frame(frame: Any, options: ReadOptions) -> RawData | Table:
    name = "The DataFrame"
    if options.transpose:
        return table_from_frame(name, frame, with_index=True)
    index = (str(frame.index.name or "index"), as_text(frame.index))
    is_sparse = np.array([_leaves_out_zeros(kind) for kind in frame.dtypes])
    if not len(is_sparse) or is_sparse.mean() < _SPARSE_SHARE:
        table = table_from_frame(name, frame)
        table.index = index
        return table
    sparse, others = frame.loc[:, is_sparse], frame.loc[:, ~is_sparse]
    theirs = list(map(str, others.columns))
    ignored = tuple(column for column in options.ignore if not find_name(name, theirs, column))
    columns, picks = map(str, sparse.columns), replace(options, ignore=ignored)
    raw = from_named_matrix(name, _sparse_matrix(sparse), index, columns, picks)
    annotate_from_frame(raw, others, options)
    return raw


def _leaves_out_zeros(kind: Any) -> bool:
    """From version 3, pandas shows the zeros of a SciPy matrix as NaN."""
    fill = getattr(kind, "fill_value", None)
    return isinstance(fill, int | float | np.number) and bool(fill == 0 or np.isnan(fill))


def _sparse_matrix(frame: Any) -> Any:
    from scipy.sparse import csc_array

    columns = [series.array for _, series in frame.items()]
    values = np.concatenate([column.sp_values for column in columns])
    rows = np.concatenate([column.sp_index.to_int_index().indices for column in columns])
    starts = np.cumsum([0, *(column.npoints for column in columns)])
    return csc_array((values, rows, starts), shape=frame.shape)
