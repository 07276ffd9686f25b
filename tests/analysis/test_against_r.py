"""Every statistic against what R gives; the scripts in r/ made the expected values."""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pingouin
import pytest
from statsmodels.stats.anova import AnovaRM

from dbstudy.analysis.results import analyse, main_tests
from dbstudy.analysis.stats.anova import anova, effect_test
from dbstudy.analysis.stats.paired import posthoc
from dbstudy.analysis.stats.welch import welch_p
from support.trial_tables import as_trials, assert_same_numbers, planted, read_trials

FIXTURES = Path(__file__).parent / "r"
KEYS = ["measure", "interaction", "within", "level", "effect", "factor", "a", "b"]
STATED_FACTORS = {"repeats": ("technique", "inspection")}
DESIGNS = [
    *(FIXTURES / f"{name}.json" for name in ("between_only", "mixed", "mixed_four_way")),
    *sorted(Path(os.environ.get("AFEX_DATA", FIXTURES / "afex")).glob("*.json")),
]
LMERTEST = json.loads((FIXTURES / "lmertest.json").read_bytes())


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
    assert_same_numbers(anova(as_trials(frame).scores("f1")), theirs, ["effect"])


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_designs_with_groups_and_afexs_own_data_equal_afex(path):
    stored = json.loads(path.read_bytes())
    design, theirs = stored["design"], pd.DataFrame(stored["anova"])
    request = {"participant": design["participant"], "between": design["between"]}
    request |= {"measures": [design["measure"]], "drop_blanks": True}
    # Named in full, so that the other columns of a table with no repeats are not taken for factors.
    factors = [*design["between"], *design["factors"]]
    ours = main_tests(read_trials(path.with_suffix(".csv"), *factors, **request))
    assert len(ours) == len(theirs)
    assert_same_numbers(ours, theirs, ["effect"])


def assert_like_lmertest(ours, theirs, keys):
    both = pd.DataFrame(theirs).merge(ours, on=keys, suffixes=("", "_ours"), validate="1:1")
    assert len(both) == len(theirs[keys[0]])
    for column in set(theirs) - set(keys):
        np.testing.assert_allclose(both[f"{column}_ours"], both[column], 1e-3, err_msg=column)


def test_the_mixed_model_of_a_shared_pool_equals_lmertest():
    ours = main_tests(read_trials(FIXTURES.parent / "cases" / "null-stimulus.csv"))
    assert_like_lmertest(ours, LMERTEST["pool"], ["measure", "effect", "random_terms"])


def test_the_mixed_model_with_groups_and_missing_trials_equals_lmertest():
    trials = read_trials(FIXTURES / "crossed.csv", "group", "tool")
    keys = ["measure", "effect", "random_terms"]
    assert_like_lmertest(main_tests(trials), LMERTEST["crossed"], keys)
    assert_like_lmertest(posthoc(trials.scores("score"), "tool"), LMERTEST["pairs"], ["a", "b"])


def test_welchs_test_of_one_factor_equals_pingouins():
    frame = pd.read_csv(FIXTURES / "between_only.csv")
    theirs = pingouin.welch_anova(frame, "score", "tool")["p_unc"].item()
    scores = as_trials(frame, "tool").scores("score")
    assert welch_p(scores, ["tool"]) == pytest.approx(theirs)
    assert effect_test(scores, ["tool"])["p"] != pytest.approx(theirs)
