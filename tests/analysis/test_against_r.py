"""Every statistic against what R gives; r/make_fixtures.R made the expected values."""

import json
from pathlib import Path

import pandas as pd
import pytest
from statsmodels.stats.anova import AnovaRM

from dbstudy.analysis.results import analyse
from dbstudy.analysis.stats.anova import anova
from support.trial_tables import as_trials, assert_same_numbers, planted, read_trials

FIXTURES = Path(__file__).parent / "r"
KEYS = ["measure", "interaction", "within", "level", "effect", "factor", "a", "b"]
STATED_FACTORS = {"repeats": ("technique", "inspection")}


@pytest.mark.parametrize(
    "name", ["one_factor", "two_by_two", "pilot", "two_people", "three_factors", "repeats"]
)
def test_every_table_equals_r(name):
    results = analyse(read_trials(FIXTURES / f"{name}.csv", *STATED_FACTORS.get(name, ())))
    for table, columns in json.loads((FIXTURES / f"{name}.json").read_bytes()).items():
        ours, theirs = getattr(results, table), pd.DataFrame(columns)
        if table == "means":
            ours = ours[(ours["factor"] == "technique") & (ours["within"] == "")]
        if "eps_gg" in theirs:
            # R gives no epsilon for a single contrast, where it is 1.
            single = theirs["df1"] == 1
            theirs["eps_gg"] = theirs["eps_gg"].astype(float).mask(single, 1.0)
            theirs["p_gg"] = theirs["p_gg"].astype(float).mask(single, theirs["p"])
        assert len(ours) == len(theirs), table
        assert_same_numbers(ours, theirs, [key for key in KEYS if key in theirs])


def test_testing_each_effect_alone_equals_the_three_way_model_of_statsmodels():
    frame = planted(n=5, a=["x", "y", "z"], b=["u", "v"], c=["k", "l", "m"])
    frame["f1"] += frame.groupby(["a", "b", "c"]).ngroup() % 5 / 200
    theirs = AnovaRM(frame, "f1", "participant", ["a", "b", "c"]).fit().anova_table
    theirs = theirs.set_axis(["F", "df1", "df2", "p"], axis="columns").reset_index(names="effect")
    assert_same_numbers(anova(as_trials(frame), "f1"), theirs, ["effect"])
