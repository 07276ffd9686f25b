"""Whether the distortion levels really differ in the way that their names promise."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import permutations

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

    def describe(self) -> str:
        if self.p is None:
            test = "too few stimuli for a test"
        else:
            test = "p < 0.001" if self.p < 0.001 else f"p = {self.p:.3f}"
        verdict = "holds" if self.passed else "DOES NOT HOLD"
        return f"{self.measure}: {self.higher} > {self.lower} {verdict} ({self.gap:+.3f}, {test})"


@dataclass(frozen=True)
class DistortionCheck:
    levels: tuple[LevelQuality, ...]
    """Means over the main stimuli."""
    comparisons: tuple[Comparison, ...]

    @property
    def passed(self) -> bool:
        return all(comparison.passed for comparison in self.comparisons)

    @property
    def verdict(self) -> str:
        if not self.comparisons:
            return "The study has one distortion level, so there is nothing to compare."
        if self.passed:
            return "The distortion levels differ as intended."
        return "The distortion levels do NOT all differ as intended."

    def describe(self) -> str:
        lines = [f"{'distortion':<12}{'stimuli':>8}{'trustworthiness':>17}{'continuity':>12}"]
        lines += [
            f"{level.distortion:<12}{level.stimuli:>8}"
            f"{level.trustworthiness:>17.3f}{level.continuity:>12.3f}"
            for level in self.levels
        ]
        lines += ["", *(comparison.describe() for comparison in self.comparisons), self.verdict]
        return "\n".join(lines)


def check_distortions(rows: Collection[ManifestRow]) -> DistortionCheck:
    """`rows` are of main stimuli. `PROJECTIONS` says which levels must beat which."""
    groups = {
        distortion: group
        for distortion in PROJECTIONS
        if (group := [row for row in rows if row.distortion == distortion])
    }
    levels = tuple(
        LevelQuality(
            distortion,
            len(group),
            float(np.mean([row.trustworthiness for row in group])),
            float(np.mean([row.continuity for row in group])),
        )
        for distortion, group in groups.items()
    )
    comparisons = tuple(
        _compare(measure, groups[higher], groups[lower])
        for measure in MEASURES
        for higher, lower in permutations(groups, 2)
        if measure in PROJECTIONS[higher].keeps and measure in PROJECTIONS[lower].lowers
    )
    return DistortionCheck(levels, comparisons)


def _compare(measure: str, higher: list[ManifestRow], lower: list[ManifestRow]) -> Comparison:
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
    return Comparison(measure, higher[0].distortion, lower[0].distortion, gap, p, passed)
