"""Headers of several rows."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

from dbstudy.data.tables.grid import Grid
from dbstudy.data.tables.table import Declared

_IS_TYPE = re.compile(r"c|continuous|d|discrete|s|string|text|t|time", re.I).fullmatch
_IS_FLAGS = re.compile(r"((class|c|meta|m|ignore|i|weight|w|\S+=\S*) ?)*", re.I).fullmatch
_ORANGE_ROWS = 6


def orange_roles(grid: Grid) -> tuple[dict[int, Declared | None], list[int]] | None:
    """The roles, and the rows of types and of roles that Orange puts under the names."""
    head = grid.rows(0, _ORANGE_ROWS)
    for row, types in enumerate(head[1:-1], start=1):
        # A discrete column may list its values in place of the type.
        unknown = sum(not (_IS_TYPE(cell) or not cell or " " in cell) for cell in types)
        if unknown > sum(map(bool, map(_IS_TYPE, types))) / 3:
            continue
        has_flags = sum(not _IS_FLAGS(cell) for cell in head[row + 1]) <= unknown
        has_gap = grid.lines[row + 1] > grid.lines[row] + 1
        is_spelt_out = any(len(cell) > 4 and _IS_TYPE(cell) for cell in types)
        if is_spelt_out or (sum(map(bool, map(_IS_TYPE, types))) > 1 and (has_flags or has_gap)):
            flags = head[row + 1] if has_flags else [""] * len(types)
            return dict(enumerate(map(_role, types, flags))), [row, row + 1][: 1 + has_flags]
    return None


def _role(kind: str, flags: str) -> Declared | None:
    initials = {flag[0] for flag in flags.lower().split() if "=" not in flag}
    is_discrete = kind.lower() in ("d", "discrete") or " " in kind
    if is_discrete:
        return "label" if "c" in initials else "category"
    return "annotation" if initials or (_IS_TYPE(kind) and kind[0] not in "cC") else None


def spread_right(row: list[str]) -> list[str]:
    """A group's name is written only over its first column."""
    names: Iterator[str] = accumulate(row, lambda last, cell: cell or last)
    return list(names)


def joined_names(rows: Sequence[list[str]]) -> list[str] | None:
    """Names such as "height mean", if the rows together tell all the columns apart."""
    upper = map(spread_right, rows[:-1])
    names = [" ".join(filter(None, parts)) for parts in zip(*upper, rows[-1], strict=True)]
    return None if has_repeats(names) else names


def has_repeats(names: list[str]) -> bool:
    filled = [name for name in names if name]
    return len(set(filled)) < len(filled)
