"""With stimuli of random difficulty and no true effect, the ANOVA must reject 5% of the time."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from dbstudy.catalog.finding import load_study
from dbstudy.design.schedule import build_schedule
from support.study_files import released

COHORTS = 4000


def rejection_rates(study):
    """For each main effect. Stimuli make up 42% of the variance of a trial."""
    trials = build_schedule(study)
    table = pd.DataFrame({"slot": t.slot, "stimulus": t.stimulus, **t.conditions} for t in trials)
    random = np.random.default_rng(2201)

    def effects(column, variance):
        codes, levels = pd.factorize(table[column])
        return random.normal(0, variance**0.5, (len(levels), COHORTS))[codes]

    noise = random.normal(0, 0.58**0.5, (len(table), COHORTS))
    scores = pd.DataFrame(effects("stimulus", 0.42) + effects("slot", 0.3) + noise)
    rates = {}
    for factor, levels in study.factors.items():
        means = scores.groupby([table.slot, table[factor]]).mean().to_numpy()
        rates[factor] = np.mean(p_values(means.reshape(-1, len(levels), COHORTS)) < 0.05)
    return rates


def p_values(means):
    """The textbook repeated-measures F test, on participants × levels × cohorts."""
    people, levels, _ = means.shape
    centred = means - means.mean(axis=1, keepdims=True)
    effect = centred.mean(axis=0)
    degrees = (levels - 1, (levels - 1) * (people - 1))
    between = people * (effect**2).sum(axis=0) / degrees[0]
    error = ((centred - effect) ** 2).sum(axis=(0, 1)) / degrees[1]
    return stats.f.sf(between / error, *degrees)


@pytest.mark.parametrize("name", ["study1", "study2", "pilot"])
def test_fresh_stimuli_hold_the_error_rate(name, tmp_path):
    rates = rejection_rates(load_study(name, tmp_path))
    assert all(0.035 <= rate <= 0.065 for rate in rates.values()), rates


def test_the_released_pool_did_not():
    assert rejection_rates(released("study1"))["inspection"] > 0.2
