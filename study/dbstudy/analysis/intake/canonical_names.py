"""One spelling for names that differ only in case, spaces and hyphens."""

import re
import unicodedata
from collections.abc import Callable

import pandas as pd

from dbstudy.analysis.apa import LEVEL_TITLES
from dbstudy.data.tables.numerals import AMBIGUOUS
from dbstudy.design.variables import VARIABLES

_VARIABLES = {name.replace("_", ""): name for name in VARIABLES}
_LEVELS = {name.replace("_", ""): name for name in LEVEL_TITLES}
_NUMBER = re.compile(r"[+-]?\d+([.,]\d+)?")


def column_name(heading: str) -> str:
    """`Time (s)` gives `time_s`."""
    name = re.sub(r"\W+", "_", heading.casefold()).strip("_") or "unnamed"
    return _VARIABLES.get(name.replace("_", ""), name)


def level_key(cell: str) -> str:
    """Equal for the spellings of one level."""
    return _letters(_plain_level(cell))


def unify_levels(cells: pd.Series, participants: pd.Series) -> pd.Series:
    """`M-Ball` gives `m_ball` and `100.0` gives `100`; other names keep their commonest form.

    Equal numbers stay apart if most participants have both, as with versions 1.1 and 1.10.
    """
    plain = {cell: _plain_level(cell) for cell in cells.unique()}
    numbers = pd.Series({cell: plain[cell] for cell in plain if _NUMBER.fullmatch(cell)})
    for _, twins in numbers[numbers.duplicated(keep=False)].groupby(numbers):
        held = cells[cells.isin(twins.index)].groupby(participants).nunique()
        if (held > 1).sum() > participants.nunique() / 2:
            plain |= {cell: cell for cell in twins.index}
    return _commonest(cells.map(plain), _letters)


def unify_ids(cells: pd.Series) -> pd.Series:
    """Only case is ignored: `001` and `1` are two people."""
    return _commonest(cells, str.casefold)


def _plain_level(cell: str) -> str:
    # 1,000 may be one or a thousand, so it keeps its form.
    if _NUMBER.fullmatch(cell) and not re.match(AMBIGUOUS, cell):
        return f"{float(cell.replace(',', '.')):.15g}"
    return _LEVELS.get(_letters(cell).replace("_", "").removesuffix("brushing"), cell)


def _letters(cell: str) -> str:
    return re.sub(r"[\s_\-‐‑–]+", "_", unicodedata.normalize("NFKC", cell).casefold())


def _commonest(cells: pd.Series, key: Callable[[str], str]) -> pd.Series:
    forms: dict[str, str] = {}
    spellings = cells.value_counts().index
    return cells.map({form: forms.setdefault(key(form), form) for form in spellings})
