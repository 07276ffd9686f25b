"""Power of the ANOVA's tests, by simulating cohorts that resemble a pilot."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import optimize, stats

from dbstudy.analysis.stats.anova import anova, contrast_scores, is_singular
from dbstudy.analysis.stats.estimability import ALPHA, ONE_PARTICIPANT
from dbstudy.analysis.trials import MEASURES, Trials
from dbstudy.errors import UserError

COHORTS = 4000
CAUTIOUS_CONFIDENCE = 0.8
ESTIMATES = ["power", "power_cautious", "power_as_observed"]
COLUMNS = ["measure", "effect", "participants", *ESTIMATES, "pilot_participants", "note"]


def balanced_sizes(step: int, largest: int) -> range:
    if largest < step:
        raise UserError(f"The smallest balanced cohort is {step}. Raise --max-participants.")
    return range(step, largest + 1, step)


def power_table(trials: Trials, sizes: Sequence[int]) -> pd.DataFrame:
    """Three estimates for each effect and number of participants.

    Noise inflates the effects seen in a pilot. `power_as_observed` takes them at face value,
    `power` takes off what noise adds on average, and `power_cautious` uses the lower end of a
    one-sided 80% confidence interval (the safeguard power of Perugini and others, 2014).
    """
    if len(trials.participants) < 2:
        raise UserError(f"Power is {ONE_PARTICIPANT}. Run at least two in the pilot.")
    rows = []
    for measure in MEASURES:
        for test in anova(trials, measure).itertuples():
            place = {"measure": measure, "effect": test.effect}
            if np.isnan(test.F):
                rows += [place | {"participants": size, "note": test.note} for size in sizes]
                continue
            scores = contrast_scores(trials, measure, test.effect.split(":"))
            covariance, note = _covariance(scores)
            epsilon = 1.0 if np.isnan(test.eps_gg) else test.eps_gg
            shares = _real_shares(test.F, epsilon * test.df1, epsilon * test.df2)
            effects = np.outer(np.sqrt(shares), scores.mean(axis=0))
            for size, rates in zip(sizes, rejection_rates(effects, covariance, sizes), strict=True):
                estimates = dict(zip(ESTIMATES, rates, strict=True))
                rows.append(place | {"participants": size, "note": note} | estimates)
    return pd.DataFrame(rows, columns=COLUMNS).assign(pilot_participants=len(trials.participants))


def rejection_rates(
    effects: np.ndarray, covariance: np.ndarray, sizes: Sequence[int]
) -> np.ndarray:
    """How often the reported test rejects, as (sizes, effects), for normal contrast scores.

    Each row of `effects` is a true mean of the contrasts; `sizes` ascend. The cohorts grow from
    one size to the next and serve every effect, so the curves are smooth and comparable.
    """
    random = np.random.default_rng(0)
    d = len(covariance)
    root = np.linalg.cholesky(covariance)
    sums, products = np.zeros((COHORTS, d)), np.zeros((COHORTS, d, d))
    rates = []
    for n, newcomers in zip(sizes, np.diff([0, *sizes]), strict=True):
        noise = random.standard_normal((COHORTS, newcomers, d)) @ root.T
        sums += noise.sum(axis=1)
        products += noise.transpose(0, 2, 1) @ noise
        error = products - sums[:, :, None] * sums[:, None, :] / n
        ss_error = np.trace(error, axis1=1, axis2=2)
        ss_effect = n * np.square(effects[:, None, :] + sums / n).sum(axis=2)
        # As in the analysis, Greenhouse-Geisser applies wherever there are enough participants.
        df1 = ss_error**2 / np.square(error).sum(axis=(1, 2)) if n > d else d
        p = stats.f.sf((n - 1) * ss_effect / ss_error, df1, df1 * (n - 1))
        rates.append((p < ALPHA).mean(axis=1))
    return np.array(rates)


def _covariance(scores: np.ndarray) -> tuple[np.ndarray, str]:
    covariance = np.atleast_2d(np.cov(scores, rowvar=False))
    if not is_singular(scores):
        return covariance, ""
    spherical = np.eye(len(covariance)) * covariance.diagonal().mean()
    return spherical, "sphericity assumed: the pilot cannot estimate this effect's covariance"


def _real_shares(f: float, df1: float, df2: float) -> list[float]:
    """For each of ESTIMATES, the share of the effect's sum of squares that is taken as real."""
    if f <= 1:
        return [0.0, 0.0, 1.0]
    unbiased = 1 - 1 / f

    def excess(share: float) -> float:
        return stats.ncf.cdf(f, df1, df2, share * f * df1) - CAUTIOUS_CONFIDENCE

    # The cap keeps the noncentral F computable; by then every estimate of power is 1.
    f = min(f, 1e4)
    if excess(0) <= 0:
        return [unbiased, 0.0, 1.0]
    cautious = unbiased if excess(unbiased) >= 0 else optimize.brentq(excess, 0, unbiased)
    return [unbiased, cautious, 1.0]
