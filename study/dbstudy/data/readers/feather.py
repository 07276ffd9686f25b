"""Feather and Arrow files, in which Hugging Face also keeps its data sets."""

from pathlib import Path

import pyarrow as pa
import pyarrow.feather

from dbstudy.data.folder_parts import parts_in, require_same_columns
from dbstudy.data.limits import check_table_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_arrow
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> Table:
    try:
        paths = parts_in(path, ".arrow") if path.is_dir() else [path]
        parts = {part: _read_file(part) for part in paths}
        require_same_columns({part: table.column_names for part, table in parts.items()})
        table = pa.concat_tables(parts.values())
        check_table_size(str(path), table.num_rows, table.num_columns, options)
        table.validate(full=True)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise UserError(
            f"{path} cannot be read as Feather or Arrow ({error}). Export or copy it again."
        ) from None
    return table_from_arrow(str(path), table)


def _read_file(path: Path) -> pa.Table:
    with pa.memory_map(str(path)) as file:
        is_stream = file.read(4) == b"\xff" * 4
        file.seek(0)
        return (
            pa.ipc.open_stream(file).read_all() if is_stream else pyarrow.feather.read_table(file)
        )
