"""Data that cannot carry a test get the reason, in every output."""

import re
from pathlib import Path

import pytest

from dbstudy.analysis.results import analyse
from dbstudy.analysis.stats.anova import anova
from support.trial_tables import TECHNIQUES, as_trials, planted, read_text_table, run

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def small(n):
    frame = planted(n=n, technique=TECHNIQUES[:3], distortion=["low", "high_fn"])
    return frame.assign(block=frame.index % 6 // 2 + 1, trial=frame.index % 6 + 1)


@pytest.mark.parametrize(
    ("frame", "reason"),
    [
        (small(1), "one participant"),
        (small(4).assign(f1=1, time_s=0), "the scores are constant"),
    ],
    ids=["one participant", "constant"],
)
def test_the_whole_report_gives_the_reason(undrawn, frame, reason):
    frame.to_csv("table.csv", index=False)
    summary = run("analyze", "--trials", "table.csv", "--out", "out")
    assert f"not estimable: {reason}" in summary
    tests = read_text_table("out/anova.csv")
    assert (tests[["F", "p"]] == "").all(axis=None)
    assert tests["note"].str.contains(reason).all()
    texts = [path.read_text(encoding="utf-8") for path in Path("out").rglob("*.*")]
    for text in [summary, *texts]:
        assert not re.search(r"\b(nan|inf)\b", re.sub(r'"data:[^"]*"', "", text), re.IGNORECASE)


def test_equal_differences_give_no_huge_f_from_rounding():
    frame = small(5)
    frame["f1"] = 0.1 * (frame.index // 6) + 0.07 * frame["block"]
    results = analyse(as_trials(frame))
    for table, statistic in ((results.anova, "F"), (results.posthoc, "t")):
        rows = table[table["measure"] == "f1"]
        assert rows[statistic].isna().all()
        assert rows["note"].str.contains("same differences").all()


def test_a_singular_covariance_loses_only_mauchlys_test():
    frame = planted(technique=TECHNIQUES)
    frame.loc[frame["technique"].isin(TECHNIQUES[2:]), "f1"] = 1.0
    test = anova(as_trials(frame).scores("f1")).iloc[0]
    assert test["p"] < test["p_reported"] == test["p_gg"] < 0.001
    assert test[["mauchly_w", "mauchly_p"]].isna().all()
    assert "singular covariance" in test["note"]


def test_a_time_of_zero_costs_only_the_log_time_check():
    frame = small(5)
    frame.loc[3, "time_s"] = 0
    results = analyse(as_trials(frame))
    assert results.anova["F"].notna().all()
    assert results.anova_log_time["note"].str.contains("no logarithm").all()


def test_one_order_for_everybody_cannot_be_told_from_the_conditions():
    results = analyse(as_trials(small(5)))
    assert results.order["note"].str.contains("everybody had the same order").all()
    assert results.learning["note"].str.contains("does not vary").all()
