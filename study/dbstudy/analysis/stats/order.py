"""Whether scores depend on when a trial was done."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from dbstudy.analysis.stats.estimability import ALPHA, ONE_PARTICIPANT, is_rounding
from dbstudy.analysis.trials import Trials

ORDER_COLUMNS = ["measure", "df1", "df2", "F", "p", "note"]
LEARNING_COLUMNS = ["measure", "slope", "ci_low", "ci_high", "t", "df", "p", "note"]


def order_effects(trials: Trials) -> pd.DataFrame:
    """The Latin-square test of a block's position, given participant and the first factor."""
    rows = [{"measure": m.name} | _order_test(trials, m.name) for m in trials.main_measures]
    return pd.DataFrame(rows, columns=ORDER_COLUMNS)


def learning_effects(trials: Trials) -> pd.DataFrame:
    """The change per trial within a block, given the condition and each block's own mean."""
    rows = [{"measure": m.name} | _learning_test(trials, m.name) for m in trials.main_measures]
    return pd.DataFrame(rows, columns=LEARNING_COLUMNS)


def has_clock(trials: Trials, column: str) -> bool:
    return column in trials.frame and column not in {*trials.factors, *trials.measures}


def place_in_block(trials: Trials) -> pd.Series:
    """1 for the first trial of a participant's block, 2 for the second, and so on."""
    return trials.frame["trial"].groupby(_blocks(trials)).rank()


def _blocks(trials: Trials) -> pd.Series:
    """Where the table names no blocks, each level of the first factor is taken for one."""
    column = "block" if has_clock(trials, "block") else trials.first_factor
    return trials.frame.groupby(["participant", column]).ngroup()


def _order_test(trials: Trials, measure: str) -> dict[str, Any]:
    if not has_clock(trials, "block"):
        return {"note": "not estimable: the table has no block column of numbers"}
    if len(trials.participants) < 2:
        return {"note": ONE_PARTICIPANT}
    if trials.frame["block"].nunique() < 2:
        return {"note": "not estimable: there is only one block"}
    first = trials.first_factor
    blocks = trials.frame.groupby(["participant", first, "block"])[measure].mean().reset_index()
    if blocks.duplicated(["participant", "block"]).any():
        return {"note": f"not estimable: the blocks do not each hold one {first}"}
    columns = blocks[measure], blocks["participant"], blocks[first], pd.get_dummies(blocks["block"])
    return _added_term(*columns, if_confounded="everybody had the same order")


def _learning_test(trials: Trials, measure: str) -> dict[str, Any]:
    frame = trials.frame
    if not has_clock(trials, "trial"):
        return {"note": "not estimable: the table has no trial column of numbers"}
    if len(trials.participants) < 2:
        return {"note": ONE_PARTICIPANT}
    cells = frame.groupby(list(trials.factors)).ngroup()
    columns = frame[measure], _blocks(trials), cells, place_in_block(trials).to_frame()
    test = _added_term(*columns, if_confounded="the order within blocks does not vary")
    if test["note"]:
        return test
    slope, margin = test["slope"], stats.t.isf(ALPHA / 2, test["df2"]) * test["se"]
    test |= {"ci_low": slope - margin, "ci_high": slope + margin}
    return test | {"t": slope / test["se"], "df": test["df2"]}


def _added_term(
    values: pd.Series, unit: pd.Series, condition: pd.Series, term: pd.DataFrame, if_confounded: str
) -> dict[str, Any]:
    """The F test of `term`, given a mean for each unit and condition, and its first slope.

    The units' means are taken off, not fitted, which keeps the time linear in participants.
    """
    known = values.notna()
    if not known.any():
        return {"note": "not estimable: there are no values"}
    table = pd.concat([values, term, pd.get_dummies(condition)], axis=1, ignore_index=True)
    table = table[known].astype(float)
    centred = (table - table.groupby(unit[known]).transform("mean")).to_numpy()
    tested, given = np.hsplit(centred, [1 + term.shape[1]])
    fitted, _, given_rank, _ = np.linalg.lstsq(given, tested, rcond=1e-9)
    y, x = np.hsplit(tested - given @ fitted, [1])
    df1 = int(np.linalg.matrix_rank(x, tol=1e-7))
    df2 = len(y) - unit[known].nunique() - int(given_rank) - df1
    if df1 == 0:
        return {"note": f"not estimable: {if_confounded}"}
    if df2 == 0:
        return {"note": "not estimable: too few participants to tell order from error"}
    slopes = np.linalg.lstsq(x, y, rcond=1e-9)[0]
    errors = y - x @ slopes
    if is_rounding(errors, values[known].to_numpy()):
        return {"note": "not estimable: the scores leave no error to test against"}
    variance = np.square(errors).sum() / df2
    f = np.square(x @ slopes).sum() / df1 / variance
    row = {"df1": df1, "df2": df2, "F": f, "p": stats.f.sf(f, df1, df2), "note": ""}
    return row | {"slope": slopes[0, 0], "se": np.sqrt(variance * df1 / np.square(x).sum())}
