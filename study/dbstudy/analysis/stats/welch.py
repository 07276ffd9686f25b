"""The Welch-James test, which lets each group have its own spread and correlations."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, stats

from dbstudy.analysis.stats.anova import contrasts, is_singular
from dbstudy.analysis.stats.scores import Scores


def welch_p(scores: Scores, effect: Sequence[str]) -> float:
    """By Johansen's (1980) approximation, which for one factor is Welch's ANOVA.

    NaN unless each group has at least three participants for each within-subject contrast, below
    which the test itself rejects too often.
    """
    within, between = contrasts(scores, effect)
    d, sizes = len(within), scores.group_sizes
    if scores.obstacle or sizes.min() < 3 * d:
        return np.nan
    table = scores.cells @ within.T
    errors = [scores.deviations(table)[scores.group == group] for group in range(len(sizes))]
    if any(map(is_singular, errors)):
        return np.nan
    covariance = linalg.block_diag(*(e.T @ e / len(e) / (len(e) - 1) for e in errors))
    hypothesis = np.kron(between, np.eye(d))
    weight = hypothesis.T @ np.linalg.solve(hypothesis @ covariance @ hypothesis.T, hypothesis)
    means = scores.group_means(table).ravel()
    blocks = np.einsum("gigj->gij", (covariance @ weight).reshape(len(sizes), d, len(sizes), d))
    traces = np.einsum("gij,gji->g", blocks, blocks) + np.einsum("gii->g", blocks) ** 2
    a, q = np.sum(traces / (sizes - 1)) / 2, len(hypothesis)
    f = means @ weight @ means / (q + 2 * a - 6 * a / (q + 2))
    return float(stats.f.sf(f, q, q * (q + 2) / (3 * a)))
