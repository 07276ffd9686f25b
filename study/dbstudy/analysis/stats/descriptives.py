"""Means with within-subject confidence intervals."""

from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from dbstudy.analysis.stats.estimability import ALPHA, ONE_PARTICIPANT
from dbstudy.analysis.trials import Trials

COLUMNS = [
    *("measure", "factor", "level", "within", "within_level"),
    *("n", "mean", "sd", "ci_low", "ci_high", "note"),
]


def describe(trials: Trials, measure: str, factor: str, within: str = "") -> pd.DataFrame:
    """The mean and SD of participants' means for each level, or each pair of levels."""
    n = len(trials.participants)
    means = trials.means(measure, [factor, within] if within else [factor]).reshape(n, -1)
    levels = product(trials.factors[factor], trials.factors.get(within, ("",)))
    table = pd.DataFrame(levels, columns=["level", "within_level"]).assign(
        measure=measure, factor=factor, within=within, n=n, mean=means.mean(axis=0)
    )
    margin = within_subject_margin(means)
    return table.assign(
        sd=pd.DataFrame(means).std(),
        ci_low=table["mean"] - margin,
        ci_high=table["mean"] + margin,
        note=ONE_PARTICIPANT if n < 2 else "",
    )[COLUMNS]


def within_subject_margin(means: np.ndarray) -> np.ndarray:
    """Half the 95% interval of each column of a (participants, conditions) table.

    Cousineau's method with Morey's (2008) correction: each participant's own mean is taken off,
    and the variance is scaled by k / (k - 1) for k conditions.
    """
    n, k = means.shape
    if n < 2:
        return np.full(k, np.nan)
    centred = means - means.mean(axis=1, keepdims=True)
    variance = centred.var(axis=0, ddof=1) * k / (k - 1)
    return stats.t.ppf(1 - ALPHA / 2, n - 1) * np.sqrt(variance / n)


def groupings(trials: Trials) -> list[list[str]]:
    """Each factor alone, then the first (the technique) with each of the others."""
    first, *others = trials.factors
    return [[name] for name in trials.factors] + [[first, name] for name in others]
