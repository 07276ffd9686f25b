"""What the analysis is told about the measures and designs of a field."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from dbstudy.design.study import Study

_INITIALS = r"^[a-z]{1,2}$|\brt\b"


@dataclass(frozen=True, kw_only=True)
class Measure:
    name: str
    """Of its column."""
    title: str
    """Inside a sentence."""
    unit: str = ""
    unit_name: str = ""
    low: float = -math.inf
    high: float = math.inf
    out_of_range: str = "Correct it."
    """The remedy for a value outside `low` to `high`."""
    usual_median: tuple[float, float] = (-math.inf, math.inf)
    """A median outside this suggests another unit."""
    better: Literal["higher", "lower"] = "higher"
    """The end that a headline names first."""
    duration: bool = False
    """Durations are skewed, so they are also analysed as logarithms and ratios."""
    log_name: str = ""
    digits: int | None = None
    headings: Mapping[str, float] = field(default_factory=dict)
    """Other names of its column, each with the factor that converts it to `unit`."""
    unsure_headings: tuple[str, ...] = ()
    """Those of them that do not say their unit."""
    secondary: bool = False
    """Described and tested beside the main measures, but no part of the conclusions."""

    def suited_to(self, values: np.ndarray) -> "Measure":
        """With three significant digits of a typical value, and at least two of the SD."""
        known = values[np.isfinite(values)]
        if self.digits is not None or not known.any():
            return self
        typical, spread = np.abs(known).mean(), known.std()
        digits = 2 - math.floor(math.log10(typical))
        if spread > 1e-6 * typical:
            digits = max(digits, 1 - math.floor(math.log10(spread)))
        return replace(self, digits=max(0, digits))


@dataclass(frozen=True, kw_only=True)
class Conventions:
    measures: tuple[Measure, ...]
    """A study's records, or their replay, give each under its name."""
    designs: tuple[tuple[str, ...], ...]
    """Sets of factors to prefer where a table has several that are crossed."""
    duration_names: str
    """A pattern for the names of other columns that hold durations. Its group `unit` is shown."""
    followed: tuple[str, str]
    """The measure that a replay follows through a trial, and the one that is the trial's length."""
    describe_study: Callable[[Study], list[str]]
    """The paragraphs of a methods section on procedure and stimuli."""

    def guessed(self, heading: str, name: str, values: np.ndarray) -> Measure:
        """What its canonical name and its values say of a column that is no known measure."""
        title = re.sub(_INITIALS, lambda letters: letters[0].upper(), heading.replace("_", " "))
        found = Measure(name=heading, title=title)
        if (values < 0).any():
            return found
        if timed := re.search(self.duration_names, name):
            unit = timed["unit"] or ""
            title = re.sub(rf"\W+{unit}\W*$", "", found.title) if unit else found.title
            found = replace(found, title=title, unit=unit, better="lower", duration=True)
            found = replace(found, log_name=f"log_{heading}")
        elif not (values > 1).any():
            found = replace(found, high=1)
        return replace(found, low=0)
