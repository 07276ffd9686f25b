"""From a table to rows of features, with their IDs, labels and annotations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.pictures import square_images
from dbstudy.data.raw import RawData
from dbstudy.data.row_ids import row_numbers
from dbstudy.data.tables import cautions, labels
from dbstudy.data.tables.annotations import annotations_of, text_column
from dbstudy.data.tables.features import FeatureChoice
from dbstudy.data.tables.numerals import is_number, is_word
from dbstudy.data.tables.roles import Roles, require_numbers
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.transposed import transposed, transposing_hints
from dbstudy.data.tables.vectors import split_text_vectors
from dbstudy.data.wording import count, listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words, joined

_BLOCK_COLUMNS = 16


def from_table(table: Table, options: ReadOptions) -> RawData:
    index = None if options.id_column else table.index
    if options.transpose:
        table = transposed(table)
    if not options.as_released:
        split_text_vectors(table)
    roles = Roles(table, options, needs_id=index is None)
    choice = FeatureChoice(table, roles, options)
    notes = roles.explained(with_id=index is None or bool(roles.id)) + choice.notes
    if not choice.columns:
        remedy = (
            "Correct the file"
            + Advice(", or name the columns to use with ", Option("features"))
            + "."
        )
        problem = f"{table.name} has no column of numbers to use as a feature."
        raise UserError(joined(" ", [problem, *table.notes, *notes, remedy]))
    check_size(table.name, len(table), len(choice.columns), options.sample)

    encoded = {} if options.as_released else _encoded_categories(table, roles.chosen, notes)
    for column in roles.chosen:
        if column not in encoded:
            require_numbers(table, column, "features")
    names = [name for column in choice.columns for name in encoded.get(column, [column])]
    indicators = {name: cells for group in encoded.values() for name, cells in group.items()}
    grouped = {name for group in encoded.values() if len(group) > 1 for name in group}
    keeps_precision = choice.is_vector and not options.as_released
    values = _matrix(table, names, indicators, keeps_precision, notes)
    axes = [_numbers(table, column, notes) for column in roles.projection]
    notes += cautions.subtotals(table)
    if not choice.is_vector:
        notes += cautions.missing_codes(names, values)
    if not options.transpose:
        notes += transposing_hints(table, names)
    notes = list(dict.fromkeys(table.notes + notes))

    used = set(names) - {roles.label}
    others = roles.shown(column for column in table.columns if column not in used)
    annotations = annotations_of(table, others, roles.label)
    own_ids = (roles.id, table.text(roles.id)) if roles.id else index
    id_name, ids = own_ids or ("row", row_numbers(len(table), 1))
    return RawData(
        name=table.name,
        values=values,
        feature_names=tuple(names),
        id_name=id_name,
        ids=ids,
        labels=table.text(roles.label).astype(str) if roles.label else None,
        images=square_images(values, options.as_released) if choice.is_vector else None,
        projection=np.column_stack(axes) if axes else None,
        annotations=annotations,
        label_name=roles.label if roles.label in annotations else None,
        text_name=text_column(annotations),
        is_table=not choice.is_vector,
        indicators=tuple(at for at, name in enumerate(names) if name in grouped),
        notes=notes,
        lines=table.lines if index is None else None,
        line_unit=table.unit,
    )


def _matrix(
    table: Table,
    names: list[str],
    indicators: dict[str, NDArray[np.float64]],
    keeps_precision: bool,
    notes: list[Words],
) -> NDArray[Any]:
    def column(name: str) -> NDArray[Any]:
        if name in indicators:
            return indicators[name]
        return _numbers(table, name, notes) if table.is_text(name) else table.numerals(name).values

    kinds = {table.numerals(name).values.dtype for name in names if name not in indicators}
    dtype = np.result_type(*kinds) if keeps_precision and kinds else np.float64
    values = np.empty((len(table), len(names)), dtype=dtype)
    for start in range(0, len(names), _BLOCK_COLUMNS):  # One by one, each would touch every row.
        block = slice(start, start + _BLOCK_COLUMNS)
        values[:, block] = np.array([column(name) for name in names[block]]).T
    return values


def _numbers(table: Table, column: str, notes: list[Words]) -> NDArray[np.float64]:
    words = np.flatnonzero(table.numerals(column).words)
    if not len(words):
        return table.parse(column)
    text = table.text(column)
    if labels.is_boolean(table, column):
        notes.append(f"Read true as 1 and false as 0 in {quoted(column)}.")
        return np.array([{"true": 1, "false": 0}.get(cell.lower(), np.nan) for cell in text])
    examples = (f"{quoted(text[row])} on {table.unit} {table.lines[row]}" for row in words[:3])
    notes.append(
        f"Took {count(len(words), 'cell')} of {quoted(column)} as blank for not being a number: "
        f"{', '.join(examples)}."
    )
    return table.parse(column)


def _encoded_categories(
    table: Table, columns: list[str], notes: list[Words]
) -> dict[str, dict[str, NDArray[np.float64]]]:
    """For each column of categories, columns of 0 and 1. Two categories need only one."""
    encoded = {}
    for column in columns:
        is_text = np.isnan(table.numerals(column).values).all()
        is_declared = table.declared.get(column) in ("category", "label")
        if labels.is_boolean(table, column) or not (is_text or is_declared):
            continue
        if table.distinct(column) > min(labels.MOST_CATEGORIES, max(len(table) * 0.9, 2)):
            continue
        cells = table.text(column)
        # "None" is as often an answer as the lack of one.
        levels = sorted(
            cell
            for cell in set(cells)
            if is_word(cell) or is_number(cell) or cell.lower() == "none"
        )
        if len(levels) > 1:
            blanks = np.where(np.isin(cells, levels), 0.0, np.nan)
            shown = levels[1:] if len(levels) == 2 else levels
            encoded[column] = {f"{column}={level}": blanks + (cells == level) for level in shown}
            notes.append(f"Encoded {quoted(column)} as 0 and 1: {listing(map(quoted, levels), 8)}.")
    return encoded
