"""Each verdict, on data planted to earn it."""

import numpy as np
import pytest

from dbstudy.analysis.results import analyse
from dbstudy.paper.findings.judging import PAPER
from support.trial_tables import DISTORTIONS, TECHNIQUES, as_trials, planted

NAMES = ["A", "B-1", "B-2", "C", "D", "E", "F"]
SECONDS = {"data_driven": 40, "m_ball": 45, "similarity": 30, "distortion_aware": 70}


def papers_f1(technique, distortion="high_fn", **others):
    if distortion == "low" or technique == "distortion_aware":
        return 0.93
    return 0.5 if technique == "similarity" else 0.7


def papers_time(technique, distortion="low", **others):
    return SECONDS.get(technique, 50) + (0 if distortion == "low" else 15)


def findings(frame):
    return {finding.claim.name: finding for finding in analyse(as_trials(frame), PAPER).findings}


def verdicts(frame):
    return {name: finding.verdict for name, finding in findings(frame).items()}


def test_data_like_the_papers_support_every_finding():
    assert verdicts(planted(papers_f1, papers_time)) == dict.fromkeys(NAMES, "supported")


def test_the_opposite_of_the_paper_contradicts_every_finding():
    found = findings(
        planted(lambda **cell: 1.3 - papers_f1(**cell), lambda **cell: 120 - papers_time(**cell))
    )
    assert {name: each.verdict for name, each in found.items()} == dict.fromkeys(
        NAMES, "contradicted"
    )
    assert found["C"].reason == (
        "Time for Distortion-aware (40.0 s) is significantly below Data-driven (70.0 s), "
        "M-ball (65.0 s) and Similarity (80.0 s)."
    )


def test_no_difference_is_too_little_data_among_few_and_absent_among_many():
    few, many = (findings(planted(f1=lambda **cell: 0.85, n=n)) for n in (4, 40))
    assert {each.verdict for each in few.values()} == {"too little data"}
    assert few["F"].reason == (
        "Time for Similarity (40.00 s) is not significantly below M-ball (40.00 s) or "
        "Distortion-aware (40.00 s)."
    )
    assert {many[name].verdict for name in "ACDEF"} == {"absent or small"}


def test_one_baseline_that_keeps_up_is_named():
    def f1(technique, distortion):
        keeps_up = (technique, distortion) == ("m_ball", "high_mn")
        return 0.93 if keeps_up else papers_f1(technique, distortion)

    found = findings(planted(f1))
    assert (found["A"].verdict, found["B-2"].verdict) == ("supported", "too little data")
    assert found["B-2"].reason == (
        "With high MN, F1 for Distortion-aware (0.930) is not significantly above M-ball (0.930)."
    )


def test_a_mean_above_the_bar_must_be_significantly_above_it():
    assert verdicts(planted(f1=lambda **cell: 0.851))["B-1"] == "too little data"
    assert verdicts(planted(f1=lambda **cell: 0.86))["B-1"] == "supported"


def test_a_bar_that_is_passed_only_thanks_to_skew_is_called_fragile():
    frame = planted(f1=lambda **cell: 0.97, n=12)
    steady = analyse(as_trials(frame), PAPER).robustness
    frame.loc[frame["participant"] == "P1", "f1"] -= 0.25
    skewed = analyse(as_trials(frame), PAPER).robustness
    rule = "finding == 'B-1' and check == 'with a correction for skew'"
    assert [table.query(rule)["changed"].item() for table in (steady, skewed)] == [False, True]


def test_beating_the_baselines_is_not_enough_to_count_as_staying_accurate():
    found = verdicts(
        planted(lambda **cell: papers_f1(**cell) - 0.2 * (cell["distortion"] != "low"))
    )
    assert (found["A"], found["B-1"], found["B-2"]) == ("supported", "supported", "contradicted")


def test_distortion_must_slow_every_technique():
    def time_s(technique, distortion):
        return papers_time(technique, "low" if technique == "m_ball" else distortion)

    found = findings(planted(time_s=time_s))["D"]
    assert found.verdict == "too little data"
    assert found.reason.startswith("With M-ball, time for low distortion (45.0 s) is not")


@pytest.mark.parametrize(("sign", "verdict"), [(1, "supported"), (-1, "absent or small")])
def test_support_needs_no_correction_but_a_contradiction_does(sign, verdict):
    frame = planted(n=6, technique=TECHNIQUES).assign(time_s=40.0)
    # t(5) = 3.35, so p = .020, and .06 among three checks.
    frame.loc[frame["technique"] == "distortion_aware", "time_s"] += sign * np.array([0.5, 2.5] * 3)
    found = findings(frame)["C"]
    assert found.verdict == verdict
    assert "3.35, p = .020" in found.checks[0].statistic


def test_findings_appear_only_where_they_apply():
    levels = {"technique": TECHNIQUES, "nontriviality": ["low", "intermediate", "high"]}
    study_2 = planted(papers_f1, papers_time, **levels)
    assert verdicts(study_2) == dict.fromkeys("ACEF", "supported")
    assert set(verdicts(study_2.drop(columns="f1"))) == {"C", "F"}
    assert not verdicts(planted(technique=["pen", "mouse"]))


def test_e_is_judged_under_both_scores():
    frame = planted(time_s=papers_time)
    found = verdicts(
        frame.assign(f1_painted=frame["f1"] - 0.2 * (frame["technique"] == "similarity"))
    )
    assert found["E-painted"] == "supported" != found["E"]


def test_the_papers_effect_size_stands_beside_ours():
    found = findings(planted(papers_f1, papers_time))["C"]
    # 8.557 × 3 / (8.557 × 3 + 33) = .44
    assert found.claim.paper[1].startswith("η²p = .44, 95% CI [")
    assert found.ours[1].startswith("η²p = 1.00, 95% CI [")


def test_a_finding_needs_every_technique_that_it_names():
    levels = {"technique": [*TECHNIQUES[1:], "lasso"], "distortion": DISTORTIONS}
    assert verdicts(planted(papers_f1, papers_time, **levels)) == dict.fromkeys("DF", "supported")


@pytest.mark.parametrize("n", [1, 4])
def test_without_error_no_comparison_is_testable(n):
    frame = planted(n=n).assign(f1=0.7, time_s=30)
    assert verdicts(frame) == dict.fromkeys(NAMES, "not testable")


def test_our_statistics_have_the_degrees_of_freedom_of_the_papers():
    levels = {"technique": TECHNIQUES, "distortion": DISTORTIONS, "inspection": ["a", "b", "c"]}
    found = findings(planted(papers_f1, papers_time, n=12, **levels))
    assert found["A"].ours[0].startswith("F(3, 33) = ")
    assert found["B-2"].ours[0].startswith("F(6, 66) = ")
    assert found["B-2"].ours[-2].startswith("High MN, trial-level: F(3, 140) = ")
    assert found["D"].ours[0].startswith("F(2, 22) = ")
