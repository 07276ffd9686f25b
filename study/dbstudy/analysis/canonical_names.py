"""One spelling for names that differ only in case, spaces and hyphens."""

import re
import unicodedata
from collections.abc import Callable

import pandas as pd

from dbstudy.analysis.apa import KNOWN_NAMES
from dbstudy.analysis.trials import sorted_levels
from dbstudy.data.tables.numerals import AMBIGUOUS

_KNOWN = {name.replace("_", ""): name for name in KNOWN_NAMES}
_NUMBER = re.compile(r"[+-]?\d+([.,]\d+)?")


def column_name(heading: str) -> str:
    """`Time (s)` gives `time_s`."""
    name = re.sub(r"\W+", "_", heading.casefold()).strip("_") or "unnamed"
    return _KNOWN.get(name.replace("_", ""), name)


def unify_levels(cells: pd.Series) -> pd.Series:
    """`M-Ball` gives `m_ball` and `100.0` gives `100`; other names keep their commonest form."""
    return _commonest(cells.map({cell: _plain_level(cell) for cell in set(cells)}), _letters)


def unify_ids(cells: pd.Series) -> pd.Series:
    """Only case is ignored: `001` and `1` are two people."""
    return _commonest(cells, str.casefold)


def in_display_order(levels: list[str]) -> tuple[str, ...]:
    known = [name for name in KNOWN_NAMES if name in levels]
    return (*known, *sorted_levels(name for name in levels if name not in known))


def _plain_level(cell: str) -> str:
    # 1,000 may be one or a thousand, so it keeps its form.
    if _NUMBER.fullmatch(cell) and not re.match(AMBIGUOUS, cell):
        return f"{float(cell.replace(',', '.')):.15g}"
    return _KNOWN.get(_letters(cell).replace("_", "").removesuffix("brushing"), cell)


def _letters(cell: str) -> str:
    return re.sub(r"[\s_\-‐‑–]+", "_", unicodedata.normalize("NFKC", cell).casefold())


def _commonest(cells: pd.Series, key: Callable[[str], str]) -> pd.Series:
    forms: dict[str, str] = {}
    for form in cells.value_counts().index:
        forms.setdefault(key(form), form)
    return cells.map(lambda cell: forms[key(cell)])
