"""Means with confidence intervals, medians and geometric means."""

from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.stats.estimability import ALPHA, CONSTANT
from dbstudy.analysis.stats.mixed import model_for, shares_stimuli
from dbstudy.analysis.stats.scores import Scores

COLUMNS = [
    *("measure", "factor", "level", "within", "within_level"),
    *("n", "mean", "sd", "ci_low", "ci_high", "note", "median", "geometric_mean"),
]


def describe(scores: Scores, measure: Measure, factor: str, within: str = "") -> pd.DataFrame:
    """For each level, or pair of levels: the mean and SD of participants' means, and more.

    Groups count equally in a mean, as they do in the tests. The median is of the trials.
    """
    by = [factor, within] if within else [factor]
    levels = product(scores.levels[factor], scores.levels.get(within, ("",)))
    table = pd.DataFrame(levels, columns=["level", "within_level"])
    note = "" if scores.obstacle == CONSTANT else scores.obstacle
    table = table.assign(measure=measure.name, factor=factor, within=within, note=note)
    people = pd.DataFrame(scores.means(by))
    table = table.assign(n=people.count(), sd=people.std())
    if scores.group_sizes.all():
        mean, margin = _marginal_means(scores, by), np.nan if note else _margins(scores, by)
        # Where everybody has the same score, the spread would be only that of other conditions.
        margin = margin * (table["sd"] > 1e-11 * np.abs(mean))
        table = table.assign(
            mean=mean,
            ci_low=np.clip(mean - margin, measure.low, measure.high),
            ci_high=np.clip(mean + margin, measure.low, measure.high),
            median=pd.Series(scores.values).groupby(scores.cell_of(by)).median(),
        )
        if measure.duration:
            table["geometric_mean"] = np.exp(_marginal_means(scores.logged(), by))
    return table.reindex(columns=COLUMNS)


def _marginal_means(scores: Scores, by: list[str]) -> np.ndarray:
    return _cell_weights(scores, by) @ scores.group_means(scores.cells).ravel()


def _cell_weights(scores: Scores, by: list[str]) -> np.ndarray:
    """A row for each cell of `by`, over the cells of the whole design."""
    units = [np.eye(len(scores.levels[name]))[:, None] for name in by]
    picks = (dict(zip(by, rows, strict=True)) for rows in product(*units))
    return np.vstack([scores.weights(scores.levels, pick) for pick in picks])


def _margins(scores: Scores, by: list[str]) -> np.ndarray:
    """Half the 95% interval of each cell of `by`.

    Over k within-subject cells it is Cousineau's with Morey's (2008) correction: that of a cell's
    distance from the mean of the k, with the variance scaled by k / (k - 1). Where stimuli are
    shared, that variance is the mixed model's, which counts them too.
    """
    weights = _cell_weights(scores, by).reshape(*(len(scores.levels[name]) for name in by), -1)
    if inside := tuple(axis for axis, name in enumerate(by) if name in scores.within):
        k = scores.size(name for name in by if name in scores.within)
        weights = (weights - weights.mean(axis=inside, keepdims=True)) * np.sqrt(k / (k - 1))
    weights = weights.reshape(scores.size(by), -1)
    if shares_stimuli(scores) and not scores.obstacle:
        fit = model_for(scores, by).fit
        if fit is None:
            return np.full(len(weights), np.nan)
        found = [(row @ fit.covariance @ row, fit.df(row)) for row in weights]
    else:
        found = [_variance(scores, row.reshape(len(scores.group_sizes), -1)) for row in weights]
    variances, dfs = np.transpose(found)
    return stats.t.isf(ALPHA / 2, dfs) * np.sqrt(variances)


def _variance(scores: Scores, weights: np.ndarray) -> tuple[float, float]:
    """And its df, from the error of all groups as in the tests. `weights` is (groups, cells)."""
    errors = scores.deviations(scores.cells @ weights.sum(axis=0))
    counted = weights.any(axis=1)
    per_person = np.sum(1 / scores.group_sizes[counted]) / counted.sum() ** 2
    return errors @ errors / scores.error_df * per_person, scores.error_df
