"""Checks that do not lean on normal errors, and the residuals that show whether to trust them."""

from typing import Any

import numpy as np
import pandas as pd
import pingouin

from dbstudy.analysis.stats.anova import long_form
from dbstudy.analysis.stats.estimability import ONE_PARTICIPANT
from dbstudy.analysis.trials import MEASURES, Trials

FRIEDMAN_COLUMNS = ["measure", "factor", "chi2", "df", "p", "kendalls_w", "note"]


def friedman(trials: Trials) -> pd.DataFrame:
    """Friedman's test of each factor on participants' means, corrected for ties."""
    rows = [
        {"measure": measure, "factor": factor} | friedman_test(trials.means(measure, [factor]))
        for measure in MEASURES
        for factor in trials.factors
    ]
    return pd.DataFrame(rows, columns=FRIEDMAN_COLUMNS)


def friedman_test(means: np.ndarray) -> dict[str, Any]:
    """Of a (participants, conditions) table."""
    means = means.round(11)  # the order of a sum must not break a tie
    n, k = means.shape
    if n < 2:
        return {"df": k - 1, "note": ONE_PARTICIPANT}
    if not np.ptp(means, axis=1).any():
        return {"df": k - 1, "note": "not estimable: every participant's scores are all tied"}
    # In long form, as pingouin refuses a wide table of two participants.
    test = pingouin.friedman(long_form(means), "score", "level", "who").iloc[0]
    return {"chi2": test["Q"], "df": k - 1, "p": test["p_unc"], "kendalls_w": test["W"], "note": ""}


def fitted_and_residuals(trials: Trials, measure: str) -> tuple[np.ndarray, np.ndarray]:
    """Of the model "participant plus cell": the residuals pool the ANOVA's error terms."""
    cells = trials.means(measure, list(trials.factors)).reshape(len(trials.participants), -1)
    fitted = cells.mean(axis=1, keepdims=True) + cells.mean(axis=0) - cells.mean()
    return fitted.ravel(), (cells - fitted).ravel()
