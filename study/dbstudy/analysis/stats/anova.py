"""Repeated-measures ANOVA for any number of within factors, equal to R's afex.

pingouin stops at two factors, and statsmodels' `AnovaRM` has no corrections or effect sizes and
builds a matrix with a row and a column per trial. But an effect with d degrees of freedom is a
test of d orthonormal contrasts, and so is a one-way design with d + 1 levels. Each effect is
rotated into such a design: `AnovaRM` gives its F, and pingouin its epsilon and Mauchly's W.

Neither guards its input. `AnovaRM` counts rows per condition, not per participant; pingouin
silently drops a participant with a missing value, and answers for a singular covariance too. So
they get complete participants only, and are asked only what is estimable.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
import pingouin
from scipy import linalg, stats
from statsmodels.stats.anova import AnovaRM

from dbstudy.analysis.stats.estimability import why_not_estimable
from dbstudy.analysis.trials import Trials

COLUMNS = [
    *("measure", "effect", "df1", "df2", "F", "p", "eps_gg", "p_gg", "eta2_p", "eta2_g"),
    *("mauchly_w", "mauchly_p", "p_lower_bound", "p_reported", "ss_effect", "ss_error", "note"),
]


def effects_of(factors: Sequence[str]) -> list[tuple[str, ...]]:
    sizes = range(1, len(factors) + 1)
    return [effect for size in sizes for effect in combinations(factors, size)]


def contrast_scores(trials: Trials, measure: str, effect: Sequence[str]) -> np.ndarray:
    """Each participant's scores on the effect's orthonormal contrasts: (participants, df1)."""
    bases = [
        linalg.helmert(len(levels), full=True)[slice(1, None) if name in effect else slice(1)]
        for name, levels in trials.factors.items()
    ]
    cells = trials.means(measure, list(trials.factors))
    return cells.reshape(len(cells), -1) @ reduce(np.kron, bases).T


def long_form(scores: np.ndarray) -> pd.DataFrame:
    """Of a (participants, levels) table."""
    who, level = np.indices(scores.shape).reshape(2, -1)
    return pd.DataFrame({"who": who, "level": level, "score": scores.ravel()})


def is_singular(scores: np.ndarray) -> bool:
    """Whether the contrasts' covariance lacks full rank, as it must with too few participants."""
    return bool(np.linalg.matrix_rank(scores - scores.mean(axis=0), rtol=1e-8) < scores.shape[1])


def anova(trials: Trials, measure: str) -> pd.DataFrame:
    """One row per effect. What is not estimable is left blank, with the reason in `note`.

    `p_reported` is the p that decisions rest on: the Greenhouse-Geisser one where it exists.
    Generalised eta squared (Olejnik and Algina 2003) takes all factors as manipulated.
    """
    cells = trials.means(measure, list(trials.factors))
    rows = [effect_test(trials, measure, effect) for effect in effects_of(list(trials.factors))]
    table = pd.DataFrame(rows, columns=COLUMNS)
    all_error = np.square(cells - cells.mean(axis=0)).sum()
    table["eta2_g"] = table["ss_effect"] / (table["ss_effect"] + all_error)
    return table


def effect_test(trials: Trials, measure: str, effect: Sequence[str]) -> dict[str, Any]:
    """One row of `anova`, without `eta2_g` and without the keys of what is not estimable."""
    cells = trials.means(measure, list(trials.factors))
    scores = contrast_scores(trials, measure, effect)
    n, d = scores.shape
    row: dict[str, Any] = {"measure": measure, "effect": ":".join(effect)}
    row |= {"df1": d, "df2": d * (n - 1), "note": why_not_estimable(scores, cells)}
    if row["note"]:
        return row

    one_way = scores @ linalg.helmert(d + 1)
    test = AnovaRM(long_form(one_way), "score", "who", ["level"]).fit().anova_table.loc["level"]
    f, p = test["F Value"], test["Pr > F"]
    ss_effect = n * np.square(scores.mean(axis=0)).sum()
    ss_error = np.square(scores - scores.mean(axis=0)).sum()
    row |= {"F": f, "p": p, "p_reported": p, "p_lower_bound": stats.f.sf(f, 1, n - 1)}
    row |= {"ss_effect": ss_effect, "ss_error": ss_error}
    row["eta2_p"] = ss_effect / (ss_effect + ss_error)

    if d == 1:
        return row | {"eps_gg": 1.0, "p_gg": p, "note": "one contrast: sphericity always holds"}
    if is_singular(scores):
        cause = f"{d} contrasts need {d + 1} participants" if n <= d else "singular covariance"
        return row | {"note": f"epsilon and Mauchly's test not estimable: {cause}"}

    epsilon = pingouin.epsilon(pd.DataFrame(one_way), correction="gg")
    p_gg = stats.f.sf(f, epsilon * d, epsilon * d * (n - 1))
    w = pingouin.sphericity(pd.DataFrame(one_way)).W
    row |= {"eps_gg": epsilon, "p_gg": p_gg, "p_reported": p_gg}
    return row | {"mauchly_w": w, "mauchly_p": _mauchly_p(w, d, n - 1, cells[0].size)}


def _mauchly_p(w: float, d: int, df: int, cells: int) -> float:
    """Box's series. R puts the whole design's cell count in its second term; pingouin cannot."""
    rho = 1 - (2 * d**2 + d + 2) / (6 * d * df)
    weight = (d + 2) * (d - 1) * (d - 2) * (2 * d**3 + 6 * d**2 + 3 * cells + 2)
    weight_of_second = weight / (288 * (df * d * rho) ** 2)
    chi2, chi2_df = -df * rho * np.log(w), d * (d + 1) / 2 - 1
    first, second = stats.chi2.sf(chi2, [chi2_df, chi2_df + 4])
    return float(min(1.0, first + weight_of_second * (second - first)))
