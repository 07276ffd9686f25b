"""Ratings are tested by the factor that tells the rated blocks apart."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from dbstudy.analysis.ratings import rating_of
from dbstudy.analysis.report.people import rating_tables
from dbstudy.design.questions import Question
from support.trial_tables import TECHNIQUES, as_trials, planted

EFFORT = Question(key="effort", kind="number", text="How hard was it?")


def rated(frame):
    """Each participant rates each technique that they used, and no two answers tie."""
    answers = frame[["participant", "technique"]].drop_duplicates().assign(question="effort")
    answers["answer"] = np.random.default_rng(0).normal(size=len(answers))
    return rating_of(EFFORT, answers, as_trials(frame))


def test_within_subjects_each_pair_gets_wilcoxons_test():
    rating = rated(planted(technique=TECHNIQUES[:3]))
    first, second, third = (np.array(given) for given in rating.answers.values())
    assert rating.test["p"] == pytest.approx(stats.friedmanchisquare(first, second, third).pvalue)
    assert rating.pairs["p"][0] == pytest.approx(stats.wilcoxon(first, second).pvalue)
    assert len(list(rating_tables(rating))[1].rows) == 3


@pytest.mark.parametrize("factor", ["technique", "group"])
def test_groups_get_mann_whitneys_test(factor):
    frame = planted(n=10, distortion=["low", "high_fn"]).assign(technique="m_ball")
    frame[factor] = pd.Series(["m_ball", "similarity"]).repeat(10).to_numpy()
    rating = rated(frame)
    assert rating.factor == factor
    expected = stats.mannwhitneyu(*rating.answers.values()).pvalue
    assert rating.pairs["p"].item() == pytest.approx(expected)
