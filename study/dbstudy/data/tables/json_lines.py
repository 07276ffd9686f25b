"""A quick way through large JSON Lines files. What Arrow cannot read is left to Python."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.json

from dbstudy.data.limits import check_table_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_arrow
from dbstudy.data.text import open_bytes

LARGE_BYTES = 2_000_000
_BLOCK_BYTES = 1 << 23


def read_large_json_lines(path: Path, options: ReadOptions) -> Table | None:
    if path.stat().st_size <= LARGE_BYTES or options.encoding:
        return None
    lines = []
    with open_bytes(path) as file:
        for number, line in enumerate(file, start=1):
            if line.startswith(b"{"):
                lines.append(number)
            elif line.strip():
                return None
            if number % 10_000 == 0:
                check_table_size(str(path), len(lines), 1, options)
    if len(lines) < 2:
        return None
    try:
        parsed = _parsed(path, None)
        # Arrow takes texts that look like dates for times, and would write them differently.
        dates = [each.name for each in parsed.schema if pa.types.is_timestamp(each.type)]
        if dates:
            schema = pa.schema([(name, pa.string()) for name in dates])
            parsed = _parsed(path, schema).select(parsed.column_names)
        parsed.validate(full=True)
    except pa.ArrowException:
        return None
    if len(parsed) != len(lines):
        return None
    table = table_from_arrow(str(path), parsed)
    table.lines, table.unit = np.array(lines), "line"
    return table


def _parsed(path: Path, schema: pa.Schema | None) -> pa.Table:
    with open_bytes(path) as file:
        return pyarrow.json.read_json(
            file,
            pyarrow.json.ReadOptions(block_size=_BLOCK_BYTES),
            pyarrow.json.ParseOptions(explicit_schema=schema),
        )
