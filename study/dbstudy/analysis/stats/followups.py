"""What a significant interaction looks like within each level of one of its factors."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg
from statsmodels.regression.linear_model import OLS

from dbstudy.analysis.stats import anova, paired
from dbstudy.analysis.stats.estimability import ALPHA, is_rounding
from dbstudy.analysis.stats.scores import Scores
from dbstudy.analysis.trials import Trials

PLACE = ["measure", "interaction", "within", "level"]
COLUMNS = [
    *PLACE,
    *("effect", "df1", "df2", "F", "p", "eps_gg", "p_gg", "eta2_p", "p_reported"),
    *("family_size", "p_bonferroni", "trial_level_df2", "trial_level_F", "trial_level_p", "note"),
    *anova.DECIDING,
    *anova.OF_MIXED,
]
PAIR_COLUMNS = PLACE + paired.COLUMNS[1:]


def followups(trials: Trials, anova_table: pd.DataFrame) -> pd.DataFrame:
    """The deciding test on each level's own trials, and beside it the trial-level test.

    The levels of one split are a Bonferroni family.
    """
    rows = []
    for place, part, rest in _splits(trials, anova_table):
        family = len(trials.factors[place["within"]])
        test = anova.effect_test(part, rest, ALPHA / family)
        adjusted = np.minimum(1, test.get("p_reported", np.nan) * family)
        test |= {"family_size": family, "p_bonferroni": adjusted}
        rows.append(place | test | trial_level_test(part, rest))
    return pd.DataFrame(rows, columns=COLUMNS)


def followup_pairs(trials: Trials, anova_table: pd.DataFrame) -> pd.DataFrame:
    """Pairwise tests for the two-way interactions. The pairs within one level are a family."""
    rows = [
        place | pair
        for place, part, rest in _splits(trials, anova_table)
        if len(rest) == 1
        for pair in paired.posthoc(part, rest[0]).to_dict("records")
    ]
    return pd.DataFrame(rows, columns=PAIR_COLUMNS)


def trial_level_test(scores: Scores, effect: Sequence[str]) -> dict[str, Any]:
    """A between-subjects ANOVA, which counts one participant's trials as independent."""
    cells = scores.size(effect)
    row = {"trial_level_df2": len(scores.values) - cells}
    if row["trial_level_df2"] < 1:
        return row
    model = OLS(scores.values, np.eye(cells)[scores.cell_of(effect)], hasconst=True).fit()
    if is_rounding(model.resid, scores.values):
        return row
    bases = {name: linalg.helmert(len(scores.levels[name])) for name in effect}
    test = model.f_test(scores.weights(effect, bases))
    return row | {"trial_level_F": float(test.fvalue), "trial_level_p": float(test.pvalue)}


def _splits(
    trials: Trials, anova_table: pd.DataFrame
) -> Iterator[tuple[dict[str, str], Scores, list[str]]]:
    """Each place to follow up, its scores and the factors to test. The first factor goes first."""
    for row in anova_table[anova_table["p_reported"] < ALPHA].itertuples():
        factors = row.effect.split(":")
        if len(factors) == 1:
            continue
        for within in (name for name in reversed(trials.factors) if name in factors):
            for level in trials.factors[within]:
                place = dict(zip(PLACE, (row.measure, row.effect, within, level), strict=True))
                part = trials.scores(row.measure).at(within, level)
                yield place, part, [name for name in factors if name != within]
