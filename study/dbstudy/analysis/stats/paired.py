"""Paired t-tests on participants' means, with Bonferroni's correction."""

from itertools import combinations
from math import comb
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.stats.weightstats import DescrStatsW

from dbstudy.analysis.stats.estimability import ALPHA, why_not_estimable
from dbstudy.analysis.trials import Trials, sorted_levels

COLUMNS = [
    *("measure", "factor", "a", "b", "t", "df", "p", "p_bonferroni", "family_size"),
    *("mean_difference", "ci_low", "ci_high", "ci_low_bonferroni", "ci_high_bonferroni"),
    *("cohens_dz", "note"),
]


def posthoc(trials: Trials, measure: str, factor: str) -> pd.DataFrame:
    """Every pair of levels, as a minus b, with a sorting first. The pairs are one family."""
    pairs = combinations(sorted_levels(trials.factors[factor]), 2)
    return pd.DataFrame([compare(trials, measure, factor, a, b) for a, b in pairs], columns=COLUMNS)


def compare(trials: Trials, measure: str, factor: str, a: str, b: str) -> dict[str, Any]:
    """One row of `posthoc`, for a minus b."""
    levels = trials.factors[factor]
    means = trials.means(measure, [factor])[:, [levels.index(a), levels.index(b)]]
    differences = means[:, 0] - means[:, 1]
    row = {"measure": measure, "factor": factor, "a": a, "b": b}
    return row | against_zero(differences, means, family_size=comb(len(levels), 2))


def against_zero(scores: np.ndarray, values: np.ndarray, family_size: int) -> dict[str, Any]:
    """A two-sided t-test of one score per participant, made from `values`. dz = mean / SD."""
    row: dict[str, Any] = {
        "df": len(scores) - 1,
        "family_size": family_size,
        "mean_difference": scores.mean(),
        "note": why_not_estimable(scores, values),
    }
    if row["note"]:
        return row
    sample = DescrStatsW(scores)
    row["t"], row["p"], _ = sample.ttest_mean(0)
    row["p_bonferroni"] = min(1.0, row["p"] * family_size)
    row["ci_low"], row["ci_high"] = sample.tconfint_mean(ALPHA)
    row["ci_low_bonferroni"], row["ci_high_bonferroni"] = sample.tconfint_mean(ALPHA / family_size)
    row["cohens_dz"] = scores.mean() / scores.std(ddof=1)
    return row
