"""What a significant interaction looks like within each level of one of its factors."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

from dbstudy.analysis.stats import paired
from dbstudy.analysis.stats.anova import effect_test
from dbstudy.analysis.stats.estimability import ALPHA, is_rounding
from dbstudy.analysis.trials import Trials

PLACE = ["measure", "interaction", "within", "level"]
COLUMNS = [
    *PLACE,
    *("effect", "df1", "df2", "F", "p", "eps_gg", "p_gg", "eta2_p", "p_reported"),
    *("family_size", "p_bonferroni", "trial_level_df2", "trial_level_F", "trial_level_p", "note"),
]
PAIR_COLUMNS = PLACE + paired.COLUMNS[1:]


def followups(trials: Trials, anova_table: pd.DataFrame) -> pd.DataFrame:
    """The repeated-measures test in each level, and beside it the paper's trial-level test.

    The levels of one split are a Bonferroni family.
    """
    rows = []
    for place, rest in _splits(trials, anova_table):
        part = trials.within(place["within"], place["level"])
        test = effect_test(part, place["measure"], rest)
        family = len(trials.factors[place["within"]])
        adjusted = np.minimum(1, test.get("p_reported", np.nan) * family)
        test |= {"family_size": family, "p_bonferroni": adjusted}
        rows.append(place | test | trial_level_test(part, place["measure"], rest))
    return pd.DataFrame(rows, columns=COLUMNS)


def followup_pairs(trials: Trials, anova_table: pd.DataFrame) -> pd.DataFrame:
    """Paired tests for the two-way interactions. The pairs within one level are a family."""
    rows = []
    for place, rest in _splits(trials, anova_table):
        if len(rest) == 1:
            part = trials.within(place["within"], place["level"])
            pairs = paired.posthoc(part, place["measure"], rest[0])
            rows += [place | pair for pair in pairs.to_dict("records")]
    return pd.DataFrame(rows, columns=PAIR_COLUMNS)


def trial_level_test(trials: Trials, measure: str, effect: Sequence[str]) -> dict[str, Any]:
    """A between-subjects ANOVA, which counts one participant's trials as independent."""
    # Formulas get neutral names: a user's could be anything, such as "C" or "a b".
    data = pd.DataFrame({f"x{i}": trials.frame[name].to_numpy() for i, name in enumerate(effect)})
    terms = list(data.columns)
    values = trials.values(measure)
    model = ols(f"y ~ {' * '.join(terms)}", data.assign(y=values)).fit()
    row = {"trial_level_df2": round(model.df_resid)}
    if is_rounding(model.resid.to_numpy(), values):
        return row
    test = anova_lm(model).loc[":".join(terms)]
    return row | {"trial_level_F": test["F"], "trial_level_p": test["PR(>F)"]}


def _splits(
    trials: Trials, anova_table: pd.DataFrame
) -> Iterator[tuple[dict[str, str], list[str]]]:
    """Each place to follow up, and the factors to test there. Techniques are compared first."""
    for row in anova_table[anova_table["p_reported"] < ALPHA].itertuples():
        factors = row.effect.split(":")
        if len(factors) == 1:
            continue
        for within in reversed(factors):
            for level in trials.factors[within]:
                place = dict(zip(PLACE, (row.measure, row.effect, within, level), strict=True))
                yield place, [name for name in factors if name != within]
