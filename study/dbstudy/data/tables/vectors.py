"""Vectors among a table's columns: in lists, in text cells, or in numbered columns."""

import re
from collections import defaultdict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbstudy.data.limits import check_size
from dbstudy.data.names import name_key
from dbstudy.data.tables.identifiers import is_whole
from dbstudy.data.tables.numerals import is_word, mask
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import split_lists
from dbstudy.data.tables.vector_cells import is_vector_cell, split_cells
from dbstudy.data.wording import quoted
from dbstudy.errors import UserError

# This many columns with one name and a number each are pixels or an embedding, whatever the name.
NUMBERED_COLUMNS = 32
# A shorter list may be a box or a colour, which is one attribute among others.
_SHORTEST = 8
_IS_VECTOR_STEM = re.compile(
    r"(\w*(emb|embed|embedding|embeddings|vec|vector|latent|pixel)|dim|pca?|xpca|z|e)\W*#\W*"
).fullmatch
_JUDGED_CELLS = 50
_JUDGED_ROWS = 1000
_BATCH_BYTES = 1 << 25


def split_text_vectors(table: Table) -> None:
    """Replace each column of vectors written as text with a column for each of their numbers."""
    cells: dict[str, pa.Array] = {}
    for column, texts in table.cells.items():
        example = _example(texts) if table.is_text(column) else None
        parts = split_lists(column, _parsed(table, column, example)) if example else None
        if parts:
            check_size(table.name, 1, len(parts), None)
            table.vectors[column] = [name for name, _ in parts]
        cells.update(parts or [(column, texts)])
    table.cells = cells


def _example(cells: pa.Array) -> str | None:
    filled = np.flatnonzero(pc.binary_length(cells).to_numpy() > len("None"))
    first = cells.take(filled[:_JUDGED_CELLS]).to_pylist()
    vectors = list(filter(is_vector_cell, first))
    return vectors[0] if len(vectors) > len(first) / 2 else None


def _parsed(table: Table, column: str, example: str) -> pa.Array:
    cells, batches = table.cells[column], []
    step = 1 + _BATCH_BYTES // len(example)
    for start in range(0, len(cells), step):
        lists = split_cells(cells[start : start + step], example)
        items = pc.utf8_trim_whitespace(lists.flatten())
        try:
            numbers = items.cast(pa.float64())
        except pa.ArrowInvalid:
            rows = start + pc.list_parent_indices(lists).to_numpy()
            numbers = _with_blanks(table, column, items, rows)
        batches.append(pa.LargeListArray.from_arrays(lists.offsets, numbers))
    return pa.concat_arrays(batches)


def _with_blanks(table: Table, column: str, items: pa.Array, rows: np.ndarray) -> pa.Array:
    """Signs for a missing number become blanks. Anything else that is no number is an error."""
    is_odd = pc.invert(pc.match_substring_regex(items, r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"))
    for item in items.filter(is_odd).unique().to_pylist():
        is_cut = item in ("...", "…")
        if is_cut or is_word(item) or re.search(r"\d", item):
            row = rows[mask(pc.equal(items, item)).argmax()]
            remedy = (
                "It was shortened when it was written: save it with .tolist(), or as Parquet."
                if is_cut
                else "Correct the cell."
            )
            raise UserError(
                f"{table.place(row)}: the vector in column {quoted(column)} has {quoted(item)} "
                f"in place of a number. {remedy}"
            )
    return pc.if_else(is_odd, None, items).cast(pa.float64())


def numbered_groups(columns: list[str]) -> dict[str, list[str]]:
    """Columns whose names differ only in their numbers, under a name with # for those."""
    groups = defaultdict(list)
    for column in columns:
        if (stem := re.sub(r"\d+", "#", column)) != column:
            groups[stem].append(column)
    return dict(groups)


def is_mostly_numbered(columns: list[str]) -> bool:
    longest = max(map(len, numbered_groups(columns).values()), default=0)
    return longest >= max(NUMBERED_COLUMNS, 0.9 * len(columns))


def _share_a_unit(table: Table, columns: list[str]) -> bool:
    """Many columns of fractions of either sign, with much the same spread, as a model writes."""
    if len(columns) < 2 * _SHORTEST:
        return False
    rows = np.column_stack([table.numerals(name).values[:_JUDGED_ROWS] for name in columns])
    rows = rows[np.isfinite(rows).all(axis=1)]
    if len(rows) < 2 or is_whole(rows) or rows.min() >= 0:
        return False
    spreads = rows.std(axis=0)
    return bool(spreads.max() < 4 * spreads.min())


def vectors_among(table: Table, features: list[str]) -> dict[str, list[str]]:
    """The groups of features that share a unit and are meant to stand alone, likeliest first."""
    present = set(features)
    lists = {
        name: [part for part in parts if part in present] for name, parts in table.vectors.items()
    }
    found = {
        name: parts
        for name, parts in lists.items()
        if len(parts) >= _SHORTEST or (parts and _IS_VECTOR_STEM(name_key(name) + "#"))
    }
    listed = {part for parts in lists.values() for part in parts}
    for stem, parts in numbered_groups([name for name in features if name not in listed]).items():
        is_named = len(parts) >= _SHORTEST and _IS_VECTOR_STEM(name_key(stem))
        is_long = len(parts) >= max(NUMBERED_COLUMNS, len(features) * 2 / 3)
        if is_named or is_long or (len(parts) < len(features) and _share_a_unit(table, parts)):
            found[re.sub("#+", "*", stem)] = parts

    def likelihood(name: str) -> tuple[bool, int]:
        # Token numbers and masks are often longer than the embedding beside them.
        values = table.numerals(found[name][0]).values[:_JUDGED_ROWS]
        return not is_whole(values[np.isfinite(values)]), len(found[name])

    return {name: found[name] for name in sorted(found, key=likelihood, reverse=True)}
