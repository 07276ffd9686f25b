"""Tables from sources that know their own types, such as Parquet, JSON and DataFrames."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbstudy.data.tables.table import Table, uniquely_named
from dbstudy.data.wording import quoted
from dbstudy.errors import UserError
from dbstudy.messages import Words, joined

Column = tuple[str, pa.Array]
_PANDAS_INDEX = "__index_level_0__"
_USUAL_SHARE = 0.9
_BLOCK_VALUES = 1 << 16


def table_from_columns(name: str, columns: list[Column], as_released: bool = False) -> Table:
    if not columns or not len(columns[0][1]):
        raise UserError(f"{name} has no rows of data. Check that it was saved in full.")
    notes: list[Words] = []
    table = Table(name, {}, np.arange(1, len(columns[0][1]) + 1), layout_notes=notes)
    flat: list[Column] = []
    spans = {}
    for heading, cells in columns if as_released else _unnested(columns, notes):
        parts = _flattened(heading.strip(), cells, as_released)
        is_vector = len(parts) > 1 and not pa.types.is_large_string(parts[0][1].type)
        if not as_released and is_vector:
            spans[heading.strip()] = slice(len(flat), len(flat) + len(parts))
        elif not as_released and pa.types.is_dictionary(cells.type):
            table.declared[parts[0][0]] = "category"
        flat += parts
    if not flat:
        raise UserError(joined(" ", [f"{name} has no columns that can be read.", *notes]))
    table.cells = uniquely_named(flat, notes)
    table.vectors = {heading: list(table.columns[span]) for heading, span in spans.items()}
    return table


def table_from_arrow(name: str, table: pa.Table, as_released: bool = False) -> Table:
    columns = _range_index(table)
    described = (table.schema.pandas_metadata or {}).get("columns", ())
    # Parquet keeps categories that are numbers as plain numbers, and only pandas's note tells.
    categorical = {each["field_name"] for each in described if each["pandas_type"] == "categorical"}
    for heading, chunks in zip(table.column_names, table.columns, strict=True):
        cells = chunks.chunk(0) if chunks.num_chunks == 1 else chunks.combine_chunks()
        if heading in categorical:
            cells = cells.dictionary_encode()
        columns.append(("index" if heading == _PANDAS_INDEX else heading, cells))
    return table_from_columns(name, columns, as_released)


def table_from_frame(name: str, frame: Any, with_index: bool = False) -> Table:
    """`with_index` makes a column of an index that does more than count the rows."""
    columns = []
    if with_index and not np.array_equal(frame.index, np.arange(len(frame))):
        columns.append((str(frame.index.name or "index"), arrow_cells(frame.index.to_series())))
    for heading, series in frame.items():
        parts = heading if isinstance(heading, tuple) else [heading]
        cells = series.sparse.to_dense() if hasattr(series, "sparse") else series
        columns.append((" ".join(map(str, parts)), arrow_cells(cells)))
    return table_from_columns(name, columns)


def table_from_record(name: str, array: Any) -> Table:
    """A NumPy array with named fields."""
    return table_from_columns(name, [(key, arrow_cells(array[key])) for key in array.dtype.names])


def arrow_cells(items: Any) -> pa.Array:
    """From a list, an array or a Series."""
    if isinstance(items, np.ndarray):
        items = items.astype(items.dtype.newbyteorder("="), copy=False)
    for convert in (None, _as_list):
        with suppress(pa.ArrowException, OverflowError, ValueError, TypeError):
            cells = pa.array(list(map(convert, items)) if convert else items, from_pandas=True)
            return cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
    # Mixed types, such as numbers and "n/a".
    return pa.array(["" if item is None else str(item) for item in items])


def _as_list(item: Any) -> Any:
    return item.tolist() if hasattr(item, "tolist") else item


def _range_index(table: pa.Table) -> list[Column]:
    """pandas stores evenly spaced IDs as a start and a step, and not as a column."""
    for index in (table.schema.pandas_metadata or {}).get("index_columns", ()):
        if isinstance(index, dict):
            ids = range(index["start"], index["stop"], index["step"])
            is_default = index["name"] is None and ids == range(len(table))
            if len(ids) == len(table) and not is_default:
                return [(str(index["name"] or "index"), pa.array(ids))]
    return []


def _unnested(columns: list[Column], notes: list[Words]) -> Iterator[Column]:
    """Records within records become columns such as `meta.topic`. Raw bytes are left out."""
    for name, cells in columns:
        if _is_list(cells.type) and pa.types.is_struct(cells.type.value_type) and _is_single(cells):
            cells = pc.list_element(cells, 0)
        if pa.types.is_struct(cells.type):
            names = [f"{name}.{field.name}" for field in cells.type]
            yield from _unnested(list(zip(names, cells.flatten(), strict=True)), notes)
        elif pa.types.is_binary(cells.type) or pa.types.is_large_binary(cells.type):
            try:
                yield name, cells.cast(pa.large_string())
            except pa.ArrowInvalid:
                notes.append(_bytes_note(name, cells))
        else:
            yield name, cells


def _is_single(lists: pa.Array) -> bool:
    return bool(pc.list_value_length(lists).drop_null().unique().to_pylist() == [1])


def _bytes_note(name: str, cells: pa.Array) -> str:
    if len(pc.binary_length(cells).drop_null().unique()) > 1:
        return f"Left out {quoted(name)}: raw bytes."
    return (
        f"Check {quoted(name)}: raw bytes, which were left out. If they are vectors, save them as "
        "lists, with numpy.frombuffer(cell, dtype)."
    )


def _flattened(name: str, cells: pa.Array, as_released: bool) -> list[Column]:
    """Numbers or text. A column of equally long lists, such as embeddings, becomes many."""
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if isinstance(cells, pa.ExtensionArray) and _is_list(cells.storage.type) and not as_released:
        cells = cells.storage
    kind = cells.type
    if _is_number(kind):
        return [(name, cells)]
    if pa.types.is_decimal(kind):
        return [(name, cells.cast(pa.float64()))]
    if _is_list(kind):
        if _is_number(kind.value_type) and not as_released and (parts := split_lists(name, cells)):
            return parts
        lengths = pc.list_value_length(cells).drop_null().unique().to_pylist()
        if len(lengths) == 1 and lengths[0] > 0:
            parts = [(f"{name}[{at}]", pc.list_element(cells, at)) for at in range(lengths[0])]
            return [column for part in parts for column in _flattened(*part, as_released)]
    try:
        text = cells.cast(pa.large_string())
    except pa.ArrowException:
        text = pa.array([str(cell) for cell in cells.to_pylist()], pa.large_string())
    return [(name, pc.utf8_trim_whitespace(text.fill_null("")))]


def split_lists(name: str, lists: pa.Array) -> list[Column] | None:
    """A column for each place in the lists, if nearly all are equally long. The rest are blank."""
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    tally = np.bincount(lengths)[1:]
    if not tally.any() or tally.max() < min(_USUAL_SHARE * tally.sum(), max(tally.sum() - 1, 2)):
        return None
    length = 1 + int(tally.argmax())
    is_whole = lengths == length
    items = (lists if is_whole.all() else lists.filter(is_whole)).flatten()
    rows = items.to_numpy(zero_copy_only=False).reshape(-1, length)
    columns = np.empty((length, len(lists)), dtype=rows.dtype)
    at, step = np.flatnonzero(is_whole), 1 + _BLOCK_VALUES // length
    for start in range(0, len(rows), step):  # In blocks that fit the processor's cache.
        columns[:, at[start : start + step]] = rows[start : start + step].T
    blank = None if is_whole.all() else ~is_whole
    return [(f"{name}[{at}]", pa.array(cells, mask=blank)) for at, cells in enumerate(columns)]


def _is_number(kind: pa.DataType) -> bool:
    return bool(pa.types.is_integer(kind) or pa.types.is_floating(kind))


def _is_list(kind: pa.DataType) -> bool:
    return isinstance(kind, pa.ListType | pa.LargeListType | pa.FixedSizeListType)
