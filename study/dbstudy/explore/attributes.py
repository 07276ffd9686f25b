"""The numbers behind the parallel coordinates and the box plots."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dbstudy.data.dataset import Dataset

WHISKER_REACH = 1.5
FAR_OUT = 3.0
"""Both in interquartile ranges, after Tukey."""


def has_attributes(dataset: Dataset) -> bool:
    """Whether the features are worth showing one by one, unlike pixels or an embedding's."""
    described = dataset.images is not None or dataset.texts is not None or dataset.is_sparse
    return dataset.is_table or not described


class Quartiles(NamedTuple):
    """A whisker ends at the last value within 1.5 interquartile ranges of the box."""

    low: float
    lower_quartile: float
    median: float
    upper_quartile: float
    high: float


def box_of(ordered: np.ndarray) -> Quartiles:
    """Of one or more values in ascending order. Quartiles are R's default, type 7."""
    places = (len(ordered) - 1) * np.array([0.25, 0.5, 0.75])
    below, above = ordered[np.floor(places).astype(int)], ordered[np.ceil(places).astype(int)]
    lower, median, upper = below + (above - below) * (places % 1)
    reach = WHISKER_REACH * (upper - lower)
    low = ordered[np.searchsorted(ordered, lower - reach)]
    high = ordered[np.searchsorted(ordered, upper + reach, side="right") - 1]
    return Quartiles(min(low, lower), lower, median, upper, max(high, upper))


class Attribute:
    """One column, of which the points `sample` stand for all.

    Its axis runs from `low` to `high`. That spans all values, unless a few lie so far out that
    the rest would be squashed together; those are then drawn at the axis's end.
    """

    def __init__(self, name: str, values: np.ndarray, sample: np.ndarray) -> None:
        self.name = name
        self.values = values
        self._ordered = self._sorted(sample)
        self.overall = box_of(self._ordered)
        self.low, self.high = self._axis_ends()

    @property
    def is_cut(self) -> tuple[bool, bool]:
        """Whether there are values beyond the low end, and beyond the high end."""
        return self.low > self._ordered[0], self.high < self._ordered[-1]

    def box(self, points: np.ndarray) -> Quartiles:
        return box_of(self._sorted(points))

    def _sorted(self, points: np.ndarray) -> np.ndarray:
        return np.sort(self.values[points].astype(np.float64))

    def place(self, values: ArrayLike) -> np.ndarray:
        """Positions from 0 to 1 along the axis; a constant attribute sits in the middle."""
        if self.low == self.high:
            return np.full(np.shape(values), 0.5)
        return ((np.asarray(values) - self.low) / (self.high - self.low)).clip(0, 1)

    def ticks(self) -> np.ndarray:
        """Up to seven round values on the axis."""
        span = self.high - self.low
        if span <= 1e-9 * abs(self.high):
            return np.array([self.low])
        unit = 10 ** np.floor(np.log10(span / 6))
        step = next(unit * size for size in (1, 2, 5, 10) if span / (unit * size) <= 6)
        return np.arange(np.ceil(self.low / step), np.floor(self.high / step) + 1) * step

    def _axis_ends(self) -> tuple[float, float]:
        least, first, last, most = np.percentile(self._ordered, [0, 1, 99, 100])
        _, lower, _, upper, _ = self.overall
        reach = FAR_OUT * (upper - lower)
        low, high = max(least, min(first, lower - reach)), min(most, max(last, upper + reach))
        return (low, high) if low < high else (least, most)


def number_text(value: float) -> str:
    """Five significant digits, or the whole of a large number."""
    if 1e4 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value + 0.0:.5g}"  # adding zero turns -0 into 0
