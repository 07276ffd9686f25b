"""Tests that lean less on normal errors and equal spread, and the residuals that show the need."""

from itertools import combinations
from math import comb
from typing import Any

import numpy as np
import pandas as pd
import pingouin

from dbstudy.analysis.stats.estimability import ONE_PARTICIPANT
from dbstudy.analysis.stats.scores import Scores

RANK_COLUMNS = ["measure", "factor", "chi2", "df", "p", "kendalls_w", "note", "test"]
RANK_PAIR_COLUMNS = ["a", "b", "test", "statistic", "p", "p_bonferroni", "rank_biserial", "note"]
_TIED = "not estimable: the scores are all tied"


def rank_test(scores: Scores, factor: str) -> dict[str, Any]:
    """On participants' means, corrected for ties: Friedman's, or Kruskal-Wallis between groups."""
    between = factor in scores.between
    row = {"measure": scores.measure, "factor": factor, "df": len(scores.levels[factor]) - 1}
    row |= {"test": "Kruskal-Wallis" if between else "Friedman", "note": ""}
    if scores.n < 2 or not scores.group_sizes.all():
        return row | {"note": scores.obstacle or ONE_PARTICIPANT}
    means = _rounded_means(scores, factor)
    if not np.any(
        np.nanmax(means, None if between else 1) > np.nanmin(means, None if between else 1)
    ):
        return row | {"note": _TIED}
    if between:
        test = pingouin.kruskal(_long_form(means), "score", "level").iloc[0]
        return row | {"chi2": test["H"], "p": test["p_unc"]}
    # In long form, as pingouin refuses a wide table of two participants.
    test = pingouin.friedman(_long_form(means), "score", "level", "who").iloc[0]
    return row | {"chi2": test["Q"], "p": test["p_unc"], "kendalls_w": test["W"]}


def rank_pairs(scores: Scores, factor: str) -> pd.DataFrame:
    """Wilcoxon's signed-rank test of each pair of levels, or Mann-Whitney's between groups."""
    between, levels = factor in scores.between, scores.levels[factor]
    means = pd.DataFrame(_rounded_means(scores, factor), columns=levels)
    rows = []
    for a, b in combinations(levels, 2):
        x, y = means[a].dropna().to_numpy(), means[b].dropna().to_numpy()
        row: dict[str, Any] = {"a": a, "b": b, "note": ""}
        row["test"] = "Mann-Whitney" if between else "Wilcoxon"
        if min(len(x), len(y)) < 2:
            row["note"] = ONE_PARTICIPANT
        elif not (np.ptp([*x, *y]) if between else (x - y).any()):
            row["note"] = _TIED
        else:
            test = (pingouin.mwu(x, y) if between else _wilcoxon(x, y)).iloc[0]
            row |= {"statistic": test.iloc[0], "p": test["p_val"], "rank_biserial": test["RBC"]}
            row["p_bonferroni"] = min(1.0, test["p_val"] * comb(len(levels), 2))
        rows.append(row)
    return pd.DataFrame(rows, columns=RANK_PAIR_COLUMNS)


def fitted_and_residuals(scores: Scores) -> tuple[np.ndarray, np.ndarray]:
    """Of the model "participant plus cell", or with no within-subject factor, "group"."""
    errors = scores.deviations(scores.cells)
    if scores.within:
        errors = errors - errors.mean(axis=1, keepdims=True)
    return (scores.cells - errors).ravel(), errors.ravel()


def _wilcoxon(x: np.ndarray, y: np.ndarray) -> pd.DataFrame:
    """As in R: exact below 50 pairs, unless there are ties or zeros."""
    is_exact = len(x) < 50 and len({0, *np.abs(x - y)}) > len(x)
    return pingouin.wilcoxon(x, y, method="exact" if is_exact else "asymptotic")


def _rounded_means(scores: Scores, factor: str) -> np.ndarray:
    """The order of a sum must not break a tie."""
    size = np.abs(scores.values).max(initial=0) or 1
    return scores.means([factor]).round(11 - int(np.log10(size)))


def _long_form(means: np.ndarray) -> pd.DataFrame:
    who, level = np.indices(means.shape).reshape(2, -1)
    return pd.DataFrame({"who": who, "level": level, "score": means.ravel()}).dropna()
