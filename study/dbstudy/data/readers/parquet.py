"""Parquet: one file, or a folder of parts as Spark and Dask write it."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from dbstudy.data.folder_parts import parts_in, require_same_columns
from dbstudy.data.limits import check_table_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_arrow
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> Table:
    try:
        table = _read_parts(path, options) if path.is_dir() else _read_file(path, options)
        table.validate(full=True)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise UserError(
            f"{path} cannot be read as Parquet ({error}). Export or copy it again."
        ) from None
    found = table_from_arrow(str(path), table, options.as_released)
    del table
    pa.default_memory_pool().release_unused()
    return found


def _read_file(path: Path, options: ReadOptions) -> pa.Table:
    with pyarrow.parquet.ParquetFile(path) as file:
        check_table_size(str(path), file.metadata.num_rows, file.metadata.num_columns, options)
        return file.read()


def _read_parts(folder: Path, options: ReadOptions) -> pa.Table:
    from pyarrow.dataset import dataset

    paths = parts_in(folder, ".parquet")
    require_same_columns({path: pyarrow.parquet.read_schema(path).names for path in paths})
    parts = dataset(list(map(str, paths)), partitioning="hive", partition_base_dir=str(folder))
    check_table_size(str(folder), parts.count_rows(), len(parts.schema), options)
    return parts.to_table()
