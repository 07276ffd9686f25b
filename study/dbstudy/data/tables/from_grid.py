"""From the cells of a text file or a worksheet to a table."""

import pyarrow.compute as pc

from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.extent import TableExtent
from dbstudy.data.tables.grid import Grid
from dbstudy.data.tables.headers import orange_roles
from dbstudy.data.tables.table import Declared, Table, uniquely_named
from dbstudy.messages import Words


def table_from_grid(grid: Grid, options: ReadOptions, notes: list[Words]) -> Table:
    declared: dict[int, Declared | None] = {}
    if not options.as_released and options.header is not False and (found := orange_roles(grid)):
        declared, rows = found
        grid = grid.without(rows)
        notes = [
            *notes,
            "Read the columns' types and roles from the header, as Orange writes them.",
        ]
    extent = TableExtent(grid, True if declared else options.header, options.as_released)
    kept, notes = extent.data_rows, notes + extent.notes
    columns, positions = [], []
    for position, (name, column) in enumerate(zip(extent.names, grid.columns, strict=True)):
        cells = column.take(kept)
        if name or pc.any(pc.not_equal(cells, "")).as_py():
            columns.append((name or f"column {position + 1}", cells))
            positions.append(position)
    named = [bool(extent.names[position]) for position in positions]
    table = Table(
        grid.name,
        uniquely_named(columns, notes),
        grid.lines[kept],
        unit=grid.unit,
        unnamed_first=any(named) and not named[0],
        layout_notes=notes,
    )
    at = dict(zip(table.columns, positions, strict=True))
    table.declared = {name: role for name in at if (role := declared.get(at[name]))}
    table.other_headers = [{name: row[at[name]] for name in at} for row in extent.other_headers]
    return table
