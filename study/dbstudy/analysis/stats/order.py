"""Whether scores depend on when a trial was done."""

import warnings
from typing import Any

import pandas as pd
from statsmodels.formula.api import ols
from statsmodels.regression.linear_model import RegressionResults as Fit

from dbstudy.analysis.stats.estimability import ALPHA, ONE_PARTICIPANT, is_rounding
from dbstudy.analysis.trials import MEASURES, Trials

ORDER_COLUMNS = ["measure", "df1", "df2", "F", "p", "note"]
LEARNING_COLUMNS = ["measure", "slope", "ci_low", "ci_high", "t", "df", "p", "note"]


def order_effects(trials: Trials) -> pd.DataFrame:
    """The Latin-square test of a block's position, given participant and technique."""
    rows = [{"measure": measure} | _order_test(trials, measure) for measure in MEASURES]
    return pd.DataFrame(rows, columns=ORDER_COLUMNS)


def learning_effects(trials: Trials) -> pd.DataFrame:
    """The change per trial within a block, given the condition and each block's own mean."""
    rows = [{"measure": measure} | _learning_test(trials, measure) for measure in MEASURES]
    return pd.DataFrame(rows, columns=LEARNING_COLUMNS)


def _order_test(trials: Trials, measure: str) -> dict[str, Any]:
    if "block" not in trials.frame:
        return {"note": "not estimable: the table has no block column of numbers"}
    if len(trials.participants) < 2:
        return {"note": ONE_PARTICIPANT}
    keys = {"participant": "who", trials.first_factor: "condition", "block": "block"}
    blocks = trials.frame.groupby(list(keys))[measure].mean()
    if len(blocks) != len(trials.participants) * len(trials.factors[trials.first_factor]):
        return {"note": f"not estimable: the blocks do not each hold one {trials.first_factor}"}
    data = blocks.rename_axis(list(keys.values())).rename("y").reset_index()
    without, model = _nested_fits("y ~ C(who) + C(condition)", "C(block)", data)
    if note := _why_not_testable(without, model, "everybody had the same order"):
        return {"note": note}
    f, p, df1 = model.compare_f_test(without)
    return {"df1": round(df1), "df2": round(model.df_resid), "F": max(f, 0), "p": p, "note": ""}


def _learning_test(trials: Trials, measure: str) -> dict[str, Any]:
    frame = trials.frame
    if "trial" not in frame:
        return {"note": "not estimable: the table has no trial column of numbers"}
    if len(trials.participants) < 2:
        return {"note": ONE_PARTICIPANT}
    data = pd.DataFrame(
        {
            "y": frame[measure],
            "block": frame.groupby(["participant", trials.first_factor]).ngroup(),
            "cell": frame.groupby(list(trials.factors)).ngroup(),
            "place": place_in_block(trials),
        }
    )
    without, model = _nested_fits("y ~ C(block) + C(cell)", "place", data)
    if note := _why_not_testable(without, model, "the order within blocks does not vary"):
        return {"note": note}
    low, high = model.conf_int(ALPHA).loc["place"]
    row = {"slope": model.params["place"], "ci_low": low, "ci_high": high, "note": ""}
    t, p = model.tvalues["place"], model.pvalues["place"]
    return row | {"t": t, "df": round(model.df_resid), "p": p}


def _nested_fits(formula: str, term: str, data: pd.DataFrame) -> tuple[Fit, Fit]:
    with warnings.catch_warnings():
        # The models are redundant by design, and their ranks are what the callers look at.
        warnings.filterwarnings("ignore", message=".*(rank-deficient|singular).*")
        return ols(formula, data).fit(), ols(f"{formula} + {term}", data).fit()


def _why_not_testable(without: Fit, model: Fit, if_confounded: str) -> str:
    if model.df_resid == without.df_resid:
        return f"not estimable: {if_confounded}"
    if model.df_resid == 0:
        return "not estimable: too few participants to tell order from error"
    if is_rounding(model.resid.to_numpy(), model.model.endog):
        return "not estimable: the scores leave no error to test against"
    return ""


def place_in_block(trials: Trials) -> pd.Series:
    """1 for a participant's first trial with a technique, 2 for the second, and so on."""
    return trials.frame.groupby(["participant", trials.first_factor])["trial"].rank()
