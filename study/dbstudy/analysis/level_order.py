"""The order in which a factor's levels are shown."""

import re
from collections.abc import Iterable, Sequence

_SEQUENCES = (
    "baseline pre pretest before early during mid post posttest after late followup fup delayed",
    "none verylow low medium mid moderate intermediate high veryhigh",
    "tiny small short medium large long huge",
    "easy medium moderate hard difficult",
    "novice beginner intermediate advanced expert",
    "first second third fourth fifth last",
    "slow medium fast",
)
_NUMBER = re.compile(r"((?:(?<!\w)-)?\d+(?:\.\d+)?)")
_SECONDS = {"ms": 0.001, "s": 1, "sec": 1, "min": 60, "h": 3600}


def sorted_levels(levels: Iterable[str]) -> list[str]:
    """The order of R's `factor`: by value if all are numbers, otherwise alphabetical."""
    names = list(levels)
    try:
        return sorted(names, key=float)
    except ValueError:
        return sorted(names, key=str.casefold)


def display_levels(levels: Iterable[str], known: Sequence[str], in_order: bool) -> tuple[str, ...]:
    """The known levels first. Then words such as pre and post in their order, numbers by value.

    Other words are sorted, unless they come `in_order`.
    """
    names = list(levels)
    others = [name for name in names if name not in known]
    bare = {name: re.sub(r"[\W_]+", "", name.casefold()) for name in others}
    words = next((w for w in map(str.split, _SEQUENCES) if set(bare.values()) <= set(w)), None)
    if words:
        others.sort(key=lambda name: words.index(bare[name]))
    elif not in_order or all(map(_NUMBER.search, others)):
        others.sort(key=_by_value)
    return (*(name for name in known if name in names), *others)


def _by_value(level: str) -> tuple[list[str | float], str]:
    texts = _NUMBER.split(re.sub(r"(?<=\d),(?=\d{3}\b)", "", level.casefold()))
    parts: list[str | float] = [float(text) if i % 2 else text for i, text in enumerate(texts)]
    if len(texts) == 3 and texts[2].strip() in _SECONDS:
        parts[1:] = [float(texts[1]) * _SECONDS[texts[2].strip()], "s"]
    return parts, level
