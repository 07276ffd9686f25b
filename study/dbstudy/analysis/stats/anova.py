"""The ANOVA of any within-subject, between-subject or mixed design, equal to R's afex.

pingouin stops at two factors, and statsmodels' `AnovaRM` has neither groups nor corrections. But
an effect is a test of orthonormal contrasts: those of its within-subject factors give each
participant a few scores, and those of its between-subject factors compare the groups' means of
these scores. Groups count equally whatever their size, which gives type III sums of squares.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, stats

from dbstudy.analysis.level_order import sorted_levels
from dbstudy.analysis.stats.estimability import ALPHA, SAME_DIFFERENCES, is_rounding
from dbstudy.analysis.stats.mixed import MIXED, effects_of, model_for, shares_stimuli
from dbstudy.analysis.stats.scores import Scores

PLAIN = "ANOVA"
DECIDING = ["test", "F_reported", "df1_reported", "df2_reported"]
OF_MIXED = ["F_mixed", "df2_mixed", "p_mixed", "random_terms"]
COLUMNS = [
    *("measure", "effect", "df1", "df2", "F", "p", "eps_gg", "p_gg", "eta2_p", "eta2_g"),
    *("mauchly_w", "mauchly_p", "p_lower_bound", "p_reported", "ss_effect", "ss_error", "note"),
    *DECIDING,
    *OF_MIXED,
]


def anova(scores: Scores) -> pd.DataFrame:
    """One row per effect. What is not estimable is left blank, with the reason in `note`.

    Generalised eta squared (Olejnik and Algina 2003) takes all factors as manipulated.
    """
    rows = [effect_test(scores, effect) for effect in effects_of(list(scores.levels))]
    table = pd.DataFrame(rows, columns=COLUMNS)
    if not scores.obstacle:
        all_error = np.square(scores.deviations(scores.cells)).sum()
        table["eta2_g"] = table["ss_effect"] / (table["ss_effect"] + all_error)
    return table


def effect_test(scores: Scores, effect: Sequence[str], alpha: float = ALPHA) -> dict[str, Any]:
    """One row of `anova`, without `eta2_g` and without the keys of what is not estimable.

    The keys that end in `_reported` are those of the test that decides, which `test` names.
    """
    row = plain_test(scores, effect)
    if "F" not in row:
        return row
    epsilon = row["eps_gg"]
    plain = _deciding(PLAIN, row["F"], epsilon * row["df1"], epsilon * row["df2"])
    if not shares_stimuli(scores):
        return row | plain
    model = model_for(scores, effect)
    row["random_terms"] = model.terms
    if model.fit is None:
        return row | {"note": model.note}
    # Satterthwaite's df depend a little on the contrasts, so these are lmerTest's.
    against_first = {name: _against_first(scores.levels[name]) for name in effect}
    f, df2 = model.fit.f_test(scores.weights(scores.levels, against_first))
    mixed = _deciding(MIXED, f, row["df1"], df2)
    row |= {"F_mixed": f, "df2_mixed": df2, "p_mixed": mixed["p_reported"]}
    # The model assumes sphericity. Where that is in doubt, an effect must pass both tests.
    doubted = epsilon < 1 and not row.get("mauchly_p", 0) >= ALPHA
    if doubted and mixed["p_reported"] < alpha <= plain["p_reported"]:
        return row | plain
    return row | mixed


def plain_test(scores: Scores, effect: Sequence[str]) -> dict[str, Any]:
    """The ANOVA's own columns, which take participants to be independent."""
    within, between = contrasts(scores, effect)
    d, df = len(within), scores.error_df
    row: dict[str, Any] = {"measure": scores.measure, "effect": ":".join(effect)}
    row |= {"df1": d * len(between), "df2": max(d * df, 0), "note": scores.obstacle}
    if row["note"]:
        return row
    table = scores.cells @ within.T
    errors = scores.deviations(table)
    if is_rounding(errors, scores.cells):
        return row | {"note": SAME_DIFFERENCES}

    seen = between @ scores.group_means(table)
    ss_effect = np.vdot(seen, np.linalg.solve(between / scores.group_sizes @ between.T, seen))
    products = errors.T @ errors
    ss_error = np.trace(products)
    f = ss_effect / row["df1"] / (ss_error / row["df2"])
    # From traces, so it needs no inverse and exists for any number of participants.
    epsilon = 1.0 if d == 1 else ss_error**2 / (d * np.square(products).sum())
    shrunk = np.array([1, epsilon, 1 / d])
    p, p_gg, p_lower_bound = stats.f.sf(f, shrunk * row["df1"], shrunk * row["df2"])
    row |= {"F": f, "p": p, "eps_gg": epsilon, "p_gg": p_gg, "p_lower_bound": p_lower_bound}
    row |= {"ss_effect": ss_effect, "ss_error": ss_error}
    row["eta2_p"] = ss_effect / (ss_effect + ss_error)

    if d == 1:
        return row | {"note": "one contrast: sphericity always holds"}
    if is_singular(errors):
        needed = d + len(scores.group_sizes)
        cause = f"{d} contrasts need {needed} participants" if df < d else "singular covariance"
        return row | {"note": f"Mauchly's test not estimable: {cause}"}
    w = np.linalg.det(products * d / ss_error)
    return row | {"mauchly_w": w, "mauchly_p": _mauchly_p(w, d, df, scores.cells.shape[1])}


def contrasts(scores: Scores, effect: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    """The effect's orthonormal contrasts over the within-subject cells, and over the groups."""

    def make() -> tuple[np.ndarray, np.ndarray]:
        bases = {
            name: linalg.helmert(len(levels), full=True)[slice(1, None) if name in effect else [0]]
            for name, levels in scores.levels.items()
        }
        return scores.weights(scores.within, bases), scores.weights(scores.between, bases)

    return scores.remembered(("contrasts", *effect), make)


def is_singular(errors: np.ndarray) -> bool:
    """Whether the contrasts' covariance lacks full rank, as it must with too few participants."""
    return bool(np.linalg.matrix_rank(errors, rtol=1e-8) < errors.shape[1])


def _deciding(test: str, f: float, df1: float, df2: float) -> dict[str, Any]:
    row = dict(zip(DECIDING, (test, f, df1, df2), strict=True))
    return row | {"p_reported": stats.f.sf(f, df1, df2)}


def _against_first(levels: Sequence[str]) -> np.ndarray:
    first = levels.index(sorted_levels(levels)[0])
    unit = np.eye(len(levels))
    return np.delete(unit - unit[first], first, axis=0)


def _mauchly_p(w: float, d: int, df: int, cells: int) -> float:
    """Box's series, with the whole design's cell count in its second term, as R has it."""
    rho = 1 - (2 * d**2 + d + 2) / (6 * d * df)
    weight = (d + 2) * (d - 1) * (d - 2) * (2 * d**3 + 6 * d**2 + 3 * cells + 2)
    weight_of_second = weight / (288 * (df * d * rho) ** 2)
    chi2, chi2_df = -df * rho * np.log(w), d * (d + 1) / 2 - 1
    first, second = stats.chi2.sf(chi2, [chi2_df, chi2_df + 4])
    return float(min(1.0, first + weight_of_second * (second - first)))
