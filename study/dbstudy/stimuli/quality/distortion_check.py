"""Whether the distortion levels really differ in the way that their names promise."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby, permutations

import numpy as np

from dbstudy.projections import MEASURES, PROJECTIONS
from dbstudy.stimuli.storage.manifest import ManifestRow

SIGNIFICANCE = 0.05
SMALLEST_GAP = 0.02
"""A smaller difference of means does not count, however many stimuli make it significant."""


@dataclass(frozen=True)
class LevelQuality:
    distortion: str
    stimuli: int
    trustworthiness: float
    continuity: float
    data: str | None = None
    """The data set, in a study that has several. Levels are compared within each."""


@dataclass(frozen=True)
class Comparison:
    measure: str
    higher: str
    lower: str
    gap: float
    """The mean of `higher` less the mean of `lower`."""
    p: float | None
    """One-sided Mann-Whitney test; None with too few stimuli for it ever to be significant."""
    passed: bool
    data: str | None = None
    is_open: bool = False
    """It does not hold yet, but the stimuli that are still to come may well make it hold."""

    def describe(self) -> str:
        if self.p is None:
            test = "too few stimuli for a test"
        else:
            test = "p < 0.001" if self.p < 0.001 else f"p = {self.p:.3f}"
        verdict = "holds" if self.passed else "is still open" if self.is_open else "DOES NOT HOLD"
        measure = f"{self.measure} in {self.data}" if self.data else self.measure
        return f"{measure}: {self.higher} > {self.lower} {verdict} ({self.gap:+.3f}, {test})"


@dataclass(frozen=True)
class DistortionCheck:
    levels: tuple[LevelQuality, ...]
    """Means over the main stimuli."""
    comparisons: tuple[Comparison, ...]
    planned: int
    """How many main stimuli the study has, generated or not."""

    @property
    def passed(self) -> bool:
        return all(comparison.passed or comparison.is_open for comparison in self.comparisons)

    @property
    def verdict(self) -> str:
        made = sum(level.stimuli for level in self.levels)
        is_partial = made < self.planned
        if self.passed and any(comparison.is_open for comparison in self.comparisons):
            verdict = "It is too early to tell whether all distortion levels differ as intended."
        elif self.comparisons:
            negation = "" if self.passed else "do NOT all "
            verdict = f"The distortion levels {negation}differ as intended."
        elif len({level.distortion for level in self.levels}) > 1:
            verdict = "None of these distortion levels is meant to beat another, so none is tested."
        elif is_partial:
            verdict = "There is nothing to compare yet."
        else:
            verdict = "The study has one distortion level, so there is nothing to compare."
        if is_partial:
            verdict += f" So far {made} of the {self.planned} main stimuli have been generated."
        return verdict

    def describe(self) -> str:
        names = [", ".join(filter(None, [level.distortion, level.data])) for level in self.levels]
        width = max([12, *(len(name) + 1 for name in names)])
        lines = [f"{'distortion':<{width}}{'stimuli':>8}{'trustworthiness':>17}{'continuity':>12}"]
        lines += [
            f"{name:<{width}}{level.stimuli:>8}"
            f"{level.trustworthiness:>17.3f}{level.continuity:>12.3f}"
            for name, level in zip(names, self.levels, strict=True)
        ]
        lines += ["", *(comparison.describe() for comparison in self.comparisons), self.verdict]
        return "\n".join(lines)


def display_order(row: ManifestRow) -> tuple[str, int, str]:
    """By data set; then the built-in levels as in their table, and a user's own by name."""
    built_in = [*PROJECTIONS, row.distortion]
    return row.data or "", built_in.index(row.distortion), row.distortion


def check_distortions(rows: Collection[ManifestRow], planned: int = 0) -> DistortionCheck:
    """`rows` are of main stimuli. `PROJECTIONS` says which levels must beat which."""
    groups = [list(group) for _, group in groupby(sorted(rows, key=display_order), display_order)]
    levels = tuple(
        LevelQuality(
            group[0].distortion,
            len(group),
            float(np.mean([row.trustworthiness for row in group])),
            float(np.mean([row.continuity for row in group])),
            group[0].data,
        )
        for group in groups
    )
    comparisons = tuple(
        _compare(measure, higher, lower, is_partial=len(rows) < planned)
        for measure in MEASURES
        for higher, lower in permutations(groups, 2)
        if _must_beat(measure, higher[0], lower[0])
    )
    return DistortionCheck(levels, comparisons, planned)


def _must_beat(measure: str, higher: ManifestRow, lower: ManifestRow) -> bool:
    first, second = PROJECTIONS.get(higher.distortion), PROJECTIONS.get(lower.distortion)
    if first is None or second is None or higher.data != lower.data:
        return False
    return measure in first.keeps and measure in second.lowers


def _compare(
    measure: str, higher: list[ManifestRow], lower: list[ManifestRow], *, is_partial: bool
) -> Comparison:
    from scipy.stats import mannwhitneyu  # slow to import, and not needed to load a stimulus

    highs = [getattr(row, measure) for row in higher]
    lows = [getattr(row, measure) for row in lower]
    gap = float(np.mean(highs) - np.mean(lows))
    if math.comb(len(highs) + len(lows), len(lows)) * SIGNIFICANCE > 1:
        p = float(mannwhitneyu(highs, lows, alternative="greater").pvalue)
        apart = p < SIGNIFICANCE
    else:
        p = None
        apart = min(highs) > max(lows)
    passed = apart and gap >= SMALLEST_GAP
    # The first few stimuli can miss a real gap by chance, so they fail only if they rule it out.
    short = mannwhitneyu(np.subtract(highs, SMALLEST_GAP), lows, alternative="less")
    is_open = is_partial and not passed and bool(short.pvalue >= SIGNIFICANCE)
    names = higher[0].distortion, lower[0].distortion
    return Comparison(measure, *names, gap, p, passed, higher[0].data, is_open)
