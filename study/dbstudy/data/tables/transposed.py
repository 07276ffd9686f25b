"""Tables whose columns are the points, as with genes down the side and cells along the top."""

import re

import numpy as np
import pyarrow as pa

from dbstudy.data.names import name_key
from dbstudy.data.tables.identifiers import identifier_reason
from dbstudy.data.tables.table import Table, uniquely_named
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words

_IS_FEATURE_HEADING = re.compile(
    r"(gene|probe|protein|transcript|feature|otu|asv)s?(id|name|symbol)?"
).fullmatch
_IS_BARCODE = re.compile(r"[ACGT]{8}").search


def transposed(table: Table) -> Table:
    first = table.columns[0]
    numeric = [name for name in table.columns if table.numerals(name).mostly_numbers]
    has_names = first not in numeric or bool(table.unnamed_first or identifier_reason(table, first))
    points = [name for name in numeric if name != first or not has_names]
    if not points:
        raise UserError(
            f"{table.name} has no column of numbers, so its columns cannot be the points. "
            "Leave out " + Option("transpose") + ".",
            option="transpose",
        )
    values = np.column_stack([table.parse(name) for name in points])
    words = np.sum([table.numerals(name).words for name in points], axis=0)
    names = table.text(first) if has_names else [""] * len(table)

    columns = [("id", _texts(points))]
    for number, header in enumerate(table.other_headers, start=1):
        heading = header[first] if has_names and header[first] else f"header {number}"
        columns.append((heading, _texts([header[name] for name in points])))
    for row, name in enumerate(names):
        cells = [table.cells[point][row].as_py() for point in points] if words[row] else None
        heading = name or f"{table.unit} {table.lines[row]}"
        columns.append((heading, pa.array(values[row]) if cells is None else _texts(cells)))

    notes = [*table.notes, "Transposed: each column of the file is a point."]
    if others := sorted(map(quoted, set(table.columns[1:]) - set(points))):
        notes.append(f"Left out {listing(others)}: text, and so not a point.")
    position = {name: at for at, name in enumerate(table.columns, start=1)}
    places = np.array([position[name] for name in points])
    return Table(table.name, uniquely_named(columns, notes), places, "column", layout_notes=notes)


def _texts(cells: list[object] | list[str]) -> pa.Array:
    return pa.array(["" if cell is None else str(cell) for cell in cells], pa.large_string())


def transposing_hints(table: Table, features: list[str]) -> list[Words]:
    if len(features) > 2 and all(map(_IS_BARCODE, features)):
        sign = "the columns are named like cell barcodes"
    elif _IS_FEATURE_HEADING(name_key(table.columns[0])):
        sign = f"the rows are named by {quoted(table.columns[0])}"
    else:
        return []
    return [
        f"Check that each row is a point: {sign}."
        + Advice(" If each column is one, use ", Option("transpose", True), ".")
    ]
