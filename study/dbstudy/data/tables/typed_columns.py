"""Columns from sources that know their own types: Parquet files and DataFrames."""

from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

from dbstudy.errors import UserError

if TYPE_CHECKING:
    import pandas as pd
    from pyarrow.parquet import ParquetFile

Column = tuple[str, pa.Array]
_PANDAS_INDEX = "__index_level_0__"


def open_parquet(path: Path) -> "ParquetFile":
    from pyarrow.parquet import ParquetFile

    try:
        return ParquetFile(path)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise _unreadable(path, error) from None


def read_parquet(path: Path) -> list[Column]:
    try:
        with open_parquet(path) as file:
            table = file.read()
        table.validate(full=True)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise _unreadable(path, error) from None
    columns = _range_index(table)
    for name, cells in zip(table.column_names, table.columns, strict=True):
        columns += _flattened("index" if name == _PANDAS_INDEX else name, cells.combine_chunks())
    return columns


def frame_columns(frame: "pd.DataFrame") -> list[Column]:
    columns = []
    for name, series in frame.items():
        try:
            cells = pa.array(series, from_pandas=True)
        except (pa.ArrowException, OverflowError):  # Mixed types, such as numbers and "n/a".
            cells = pa.array([str(cell) for cell in series])
        if isinstance(cells, pa.ChunkedArray):
            cells = cells.combine_chunks()
        columns += _flattened(str(name), cells)
    return columns


def _range_index(table: pa.Table) -> list[Column]:
    """pandas stores evenly spaced IDs as a start and a step, and not as a column."""
    for index in (table.schema.pandas_metadata or {}).get("index_columns", ()):
        if isinstance(index, dict):
            ids = range(index["start"], index["stop"], index["step"])
            is_default = index["name"] is None and ids == range(len(table))
            if len(ids) == len(table) and not is_default:
                return [(str(index["name"] or "index"), pa.array(ids))]
    return []


def _unreadable(path: Path, error: Exception) -> UserError:
    return UserError(f"{path} cannot be read as Parquet ({error}). Export or copy it again.")


def _flattened(name: str, cells: pa.Array) -> list[Column]:
    """Numbers or text. A column of equally long lists, such as embeddings, becomes many."""
    name = name.strip()
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    kind = cells.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        return [(name, cells)]
    if pa.types.is_decimal(kind):
        return [(name, cells.cast(pa.float64()))]
    if pa.types.is_list(kind) or pa.types.is_large_list(kind) or pa.types.is_fixed_size_list(kind):
        lengths = pc.list_value_length(cells).drop_null().unique().to_pylist()
        if len(lengths) == 1 and lengths[0] > 0:
            parts = [(f"{name}[{at}]", pc.list_element(cells, at)) for at in range(lengths[0])]
            return [column for part in parts for column in _flattened(*part)]
    try:
        text = cells.cast(pa.large_string())
    except pa.ArrowException:
        text = pa.array([str(cell) for cell in cells.to_pylist()], pa.large_string())
    return [(name, pc.utf8_trim_whitespace(text.fill_null("")))]
