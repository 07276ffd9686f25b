"""Power of the tests and of the findings, by simulating cohorts that resemble a pilot."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy import stats

from dbstudy.analysis.stats.anova import contrasts, is_singular
from dbstudy.analysis.stats.effect_sizes import noncentrality
from dbstudy.analysis.stats.estimability import ALPHA, ONE_PARTICIPANT
from dbstudy.analysis.stats.scores import Scores
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Check, Finding
from dbstudy.errors import UserError
from dbstudy.messages import Option

COHORTS = 4000
CAUTIOUS_CONFIDENCE = 0.8
ESTIMATES = ["power", "power_cautious", "power_as_observed"]
COLUMNS = ["measure", "effect", "participants", *ESTIMATES, "pilot_participants", "note"]
FINDING_COLUMNS = ["finding", *COLUMNS[2:]]


def balanced_sizes(step: int, largest: int, groups: int = 1) -> range:
    """A test needs more participants than there are groups."""
    smallest = step * (groups // step + 1)
    if largest < smallest:
        raise UserError(
            f"The smallest balanced cohort is {smallest}. Raise "
            + Option("max_participants")
            + ".",
            option="max_participants",
        )
    return range(smallest, largest + 1, step)


def power_table(trials: Trials, anova_table: pd.DataFrame, sizes: Sequence[int]) -> pd.DataFrame:
    """Three estimates for each effect and number of participants, in groups of one size.

    Noise inflates the effects seen in a pilot. `power_as_observed` takes them at face value,
    `power` takes off what noise adds on average, and `power_cautious` uses the lower end of a
    one-sided 80% confidence interval (the safeguard power of Perugini and others, 2014).
    """
    if len(trials.participants) < 2:
        raise UserError(f"Power is {ONE_PARTICIPANT}. Run at least two in the pilot.")
    rows = []
    for test in anova_table.itertuples():
        place = {"measure": test.measure, "effect": test.effect}
        if np.isnan(test.p_reported):
            rows += [place | {"participants": size, "note": test.note} for size in sizes]
            continue
        scores = trials.scores(test.measure)
        within, between = contrasts(scores, test.effect.split(":"))
        table, groups = scores.cells @ within.T, len(scores.group_sizes)
        covariance, note = _covariance(scores, table)
        seen = between @ scores.group_means(table) / np.sqrt(groups)
        shares = _real_shares(test.F_reported, test.df1_reported, test.df2_reported)
        effects = np.outer(np.sqrt(shares), seen)
        rows += _rows(place, sizes, rejection_rates(effects, covariance, sizes, groups), note)
    return pd.DataFrame(rows, columns=COLUMNS).assign(pilot_participants=len(trials.participants))


def finding_power(trials: Trials, findings: list[Finding], sizes: Sequence[int]) -> pd.DataFrame:
    """How often every check of a finding would agree at once."""
    rows = []
    for finding in findings:
        place = {"finding": finding.claim.name}
        if untested := [check for check in finding.checks if check.test is None]:
            note = untested[0].statistic
            rows += [place | {"participants": size, "note": note} for size in sizes]
            continue
        scores = trials.scores(finding.claim.measure)
        effects = np.transpose([_real_distances(check) for check in finding.checks])
        weights = np.vstack([scores.weights(scores.levels, c.contrast) for c in finding.checks])
        groups = len(scores.group_sizes)
        spread = scores.deviations(scores.cells) @ weights.reshape(
            len(weights), groups, -1
        ).T.swapaxes(0, 1)
        covariance = groups * np.einsum("gpi,gpj->ij", spread, spread) / scores.error_df
        rows += _rows(place, sizes, agreement_rates(effects, covariance, sizes, groups), "")
    table = pd.DataFrame(rows, columns=FINDING_COLUMNS)
    return table.assign(pilot_participants=len(trials.participants))


def rejection_rates(
    effects: np.ndarray, covariance: np.ndarray, sizes: Sequence[int], groups: int = 1
) -> np.ndarray:
    """How often the corrected ANOVA rejects, as (sizes, effects), for normal contrast scores.

    Each row of `effects` holds the true contrasts: those within subjects, once for each contrast
    between the groups.
    """
    between = effects.shape[1] // len(covariance)
    rates = []
    for n, noise, error in _cohorts(covariance, sizes, groups, between):
        ss_error = np.trace(error, axis1=1, axis2=2)
        ss_effect = np.square(np.sqrt(n) * effects[:, None, :] + noise).sum(axis=2)
        df, left = ss_error**2 / np.square(error).sum(axis=(1, 2)), n - groups
        p = stats.f.sf(ss_effect / between / (ss_error / left), df * between, df * left)
        rates.append((p < ALPHA).mean(axis=1))
    return np.array(rates)


def agreement_rates(
    effects: np.ndarray, covariance: np.ndarray, sizes: Sequence[int], groups: int = 1
) -> np.ndarray:
    """How often two-sided t-tests find all the contrasts above zero, as (sizes, effects)."""
    rates = []
    for n, noise, error in _cohorts(covariance, sizes, groups, 1):
        sd = np.sqrt(error.diagonal(axis1=1, axis2=2) / (n - groups))
        t = (np.sqrt(n) * effects[:, None, :] + noise) / sd
        rates.append((t > stats.t.isf(ALPHA / 2, n - groups)).all(axis=2).mean(axis=1))
    return np.array(rates)


def _cohorts(
    covariance: np.ndarray, sizes: Sequence[int], groups: int, means: int
) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
    """For each size n: √n times the noise in each of `means` means, and the error's products.

    The cohorts grow from one size to the next, so the curves are smooth and comparable.
    """
    random, d = np.random.default_rng(0), len(covariance)
    variances, axes = np.linalg.eigh(covariance)
    root = (axes * np.sqrt(variances.clip(0))).T
    noise = (random.standard_normal((COHORTS, means, d)) @ root).reshape(COHORTS, -1)
    products = np.zeros((COHORTS, d, d))
    for n, newcomers in zip(sizes, np.diff([groups, *sizes]), strict=True):
        errors = random.standard_normal((COHORTS, newcomers, d)) @ root
        products += errors.transpose(0, 2, 1) @ errors
        yield n, noise, products


def _rows(place: dict, sizes: Sequence[int], rates: np.ndarray, note: str) -> list[dict]:
    return [
        place | {"participants": size, "note": note} | dict(zip(ESTIMATES, own, strict=True))
        for size, own in zip(sizes, rates, strict=True)
    ]


def _covariance(scores: Scores, table: np.ndarray) -> tuple[np.ndarray, str]:
    errors = scores.deviations(table)
    covariance = errors.T @ errors / scores.error_df
    if not is_singular(errors):
        return covariance, ""
    spherical = np.eye(len(covariance)) * covariance.diagonal().mean()
    return spherical, "sphericity assumed: the pilot cannot estimate this effect's covariance"


def _real_distances(check: Check) -> np.ndarray:
    """For each of ESTIMATES, how far on the expected side the truth is taken to lie."""
    assert check.test is not None
    return check.distance * np.sqrt(_real_shares(check.test["t"] ** 2, 1, check.test["df"]))


def _real_shares(f: float, df1: float, df2: float) -> list[float]:
    """For each of ESTIMATES, the share of the effect's sum of squares that is taken as real."""
    if f <= 1:
        return [0.0, 0.0, 1.0]
    unbiased = 1 - 1 / f
    # The cap keeps the noncentral F computable; by then every estimate of power is 1.
    f = min(f, 1e4)
    cautious = noncentrality(f, df1, df2, CAUTIOUS_CONFIDENCE) / (f * df1)
    return [unbiased, min(unbiased, cautious), 1.0]
