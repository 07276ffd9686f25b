"""t-tests: of two levels against each other, and of a mean against a bar."""

from collections.abc import Mapping
from itertools import combinations
from math import comb
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.regression.linear_model import OLS

from dbstudy.analysis.level_order import sorted_levels
from dbstudy.analysis.stats.estimability import ALPHA, SAME_DIFFERENCES, is_rounding
from dbstudy.analysis.stats.mixed import MIXED, model_for, shares_stimuli
from dbstudy.analysis.stats.scores import Scores

PLAIN = "t-test"
COLUMNS = [
    *("measure", "factor", "a", "b", "t", "df", "p", "p_bonferroni", "family_size"),
    *("mean_difference", "ci_low", "ci_high", "ci_low_bonferroni", "ci_high_bonferroni"),
    *("cohens_dz", "note", "test", "se", "p_plain"),
]


def posthoc(scores: Scores, factor: str) -> pd.DataFrame:
    """Every pair of levels, as a minus b, with a sorting first. The pairs are one family."""
    pairs = combinations(sorted_levels(scores.levels[factor]), 2)
    return pd.DataFrame([compare(scores, factor, a, b) for a, b in pairs], columns=COLUMNS)


def compare(scores: Scores, factor: str, a: str, b: str) -> dict[str, Any]:
    """One row of `posthoc`, for a minus b. Only their trials count, so no sphericity is assumed."""
    pair = scores.only(factor, a, b)
    signs = np.array([[1.0 if level == a else -1.0 for level in pair.levels[factor]]])
    row = {"measure": scores.measure, "factor": factor, "a": a, "b": b}
    return row | t_test(pair, {factor: signs}, family_size=comb(len(scores.levels[factor]), 2))


def t_test(
    scores: Scores, contrast: Mapping[str, np.ndarray], against: float = 0, family_size: int = 1
) -> dict[str, Any]:
    """Two-sided. An empty contrast is the mean. `mean_difference` has `against` taken off.

    `cohens_dz` is that difference over `sd`, the SD of participants' scores within their groups.
    """
    row: dict[str, Any] = {"df": max(scores.error_df, 0), "family_size": family_size}
    row["note"] = scores.obstacle
    if not scores.group_sizes.all():
        return row
    own = scores.cells @ scores.weights(scores.within, contrast)[0]
    across = scores.weights(scores.between, contrast)[0]
    row["mean_difference"] = across @ scores.group_means(own) - against
    if not row["note"] and is_rounding(scores.deviations(own), scores.cells):
        row["note"] = SAME_DIFFERENCES
    if row["note"]:
        return row

    plain = OLS(own, np.eye(len(across))[scores.group], hasconst=True).fit()
    se = np.sqrt(across @ plain.cov_params() @ across)
    row |= {"test": PLAIN, "sd": np.sqrt(plain.scale)}
    row["p_plain"] = 2 * stats.t.sf(abs(row["mean_difference"]) / se, row["df"])
    if shares_stimuli(scores):
        model = model_for(scores, list(contrast))
        if model.fit is None:
            return row | {"note": model.note}
        weights = scores.weights(scores.levels, contrast)[0]
        se = np.sqrt(weights @ model.fit.covariance @ weights)
        row |= {"mean_difference": weights @ model.fit.means - against}
        row |= {"test": MIXED, "df": model.fit.df(weights)}

    difference = row["mean_difference"]
    row |= {"se": se, "t": difference / se, "cohens_dz": difference / row["sd"]}
    row["p"] = 2 * stats.t.sf(abs(row["t"]), row["df"])
    row["p_bonferroni"] = min(1.0, row["p"] * family_size)
    margin, wide = se * stats.t.isf([ALPHA / 2, ALPHA / 2 / family_size], row["df"])
    row |= {"ci_low": difference - margin, "ci_high": difference + margin}
    return row | {"ci_low_bonferroni": difference - wide, "ci_high_bonferroni": difference + wide}


def skew_corrected_p(scores: Scores, test: Mapping[str, Any]) -> float:
    """Of a `t_test` of the mean, after Hall's (1992) transformation of t.

    A sample of scores near a ceiling often lacks the rare low ones, so t alone overstates its mean.
    """
    errors, n = scores.deviations(scores.cells.mean(axis=1)), scores.n
    skew, s = stats.skew(errors, bias=False), test["t"] / np.sqrt(n)
    corrected = np.sqrt(n) * (s + skew * s**2 / 3 + skew**2 * s**3 / 27 + skew / (6 * n))
    return float(2 * stats.t.sf(abs(corrected), test["df"]))
