"""Tables with one row per participant, and a column for each measure in each condition."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from dbstudy.analysis.intake.canonical_names import column_name
from dbstudy.analysis.intake.columns import Columns
from dbstudy.data.wording import listing
from dbstudy.errors import UserError

DEFAULT_FACTOR = "condition"


def lengthened(columns: Columns, stems: Sequence[str], factors: Sequence[str]) -> Columns:
    """If columns are named like `STEM_level` or `level_STEM`, give each level a row of its own.

    The new factor is the first of `factors` that is no column.
    """
    families = {} if columns.find(*stems) else _families(columns, stems)
    if not families:
        return columns
    table, levels = columns.table, list(next(iter(families.values())))
    for stem, family in families.items():
        if set(family) != set(levels):
            raise UserError(
                f"{table.name} seems to have one row per participant, but has {stem} for "
                f"{listing(family)} and another measure for {listing(levels)}. Name the columns "
                "alike, or give one row per trial."
            )
    factor = next(name for name in (*factors, DEFAULT_FACTOR, "level") if not columns.find(name))
    used = {heading for family in families.values() for heading in family.values()}
    cells = {h: np.tile(table.text(h), len(levels)) for h in table.columns if h not in used}
    cells[factor] = np.repeat(levels, len(table))
    for stem, family in families.items():
        cells[stem] = np.concatenate([table.text(family[level]) for level in levels])
    long = replace(
        table,
        cells={h: pa.array(column.tolist(), pa.large_string()) for h, column in cells.items()},
        lines=np.tile(table.lines, len(levels)),
    )
    note = (
        f"The table has one row per participant. Its columns were read as "
        f"{' and '.join(families)} at each {factor}: {listing(levels, 12)}."
    )
    return Columns(long, [*columns.notes, note])


def _families(columns: Columns, stems: Sequence[str]) -> dict[str, dict[str, str]]:
    """For each stem, the heading of each level. A column goes to the longest stem that fits."""
    found: dict[str, dict[str, str]] = {}
    longest_first = sorted(map(column_name, stems), key=len, reverse=True)
    for name, heading in columns.headings.items():
        for stem in longest_first:
            if name.startswith(f"{stem}_") or name.endswith(f"_{stem}"):
                level = name.removeprefix(f"{stem}_").removesuffix(f"_{stem}")
                found.setdefault(stem, {})[level] = heading
                break
    return {stem: family for stem, family in found.items() if len(family) > 1}
