"""Feather and Arrow files, in which Hugging Face also keeps its data sets."""

from pathlib import Path

import pyarrow as pa
import pyarrow.feather

from dbstudy.data.limits import check_table_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_arrow
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> Table:
    try:
        with pa.memory_map(str(path)) as file:
            is_stream = file.read(4) == b"\xff" * 4
            file.seek(0)
            table = (
                pa.ipc.open_stream(file).read_all()
                if is_stream
                else pyarrow.feather.read_table(file)
            )
        check_table_size(str(path), table.num_rows, table.num_columns, options)
        table.validate(full=True)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise UserError(
            f"{path} cannot be read as Feather or Arrow ({error}). Export or copy it again."
        ) from None
    return table_from_arrow(str(path), table)
