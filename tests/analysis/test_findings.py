"""Each verdict, on data planted to earn it."""

import pytest

from dbstudy.analysis.results import analyse
from dbstudy.paper.findings.claims import judge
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
    return {finding.claim.name: finding for finding in analyse(as_trials(frame), judge).findings}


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


def test_no_difference_supports_nothing_and_contradicts_nothing():
    found = findings(planted(f1=lambda **cell: 0.849))
    assert {name: each.verdict for name, each in found.items()} == dict.fromkeys(
        NAMES, "not supported"
    )
    assert found["F"].reason == (
        "Time for Similarity (40.0 s) is not significantly below M-ball (40.0 s) or "
        "Distortion-aware (40.0 s)."
    )


def test_one_baseline_that_keeps_up_is_named():
    def f1(technique, distortion):
        return (
            0.93
            if (technique, distortion) == ("m_ball", "high_mn")
            else papers_f1(technique, distortion)
        )

    found = findings(planted(f1))
    assert (found["A"].verdict, found["B-2"].verdict) == ("supported", "not supported")
    assert found["B-2"].reason == (
        "With high MN, F1 for Distortion-aware (0.930) is not significantly above M-ball (0.930)."
    )


def test_beating_the_baselines_is_not_enough_to_count_as_staying_accurate():
    found = verdicts(
        planted(lambda **cell: papers_f1(**cell) - 0.2 * (cell["distortion"] != "low"))
    )
    assert (found["A"], found["B-1"], found["B-2"]) == ("supported", "supported", "contradicted")


def test_distortion_must_slow_every_technique():
    def time_s(technique, distortion):
        return papers_time(technique, "low" if technique == "m_ball" else distortion)

    found = findings(planted(time_s=time_s))["D"]
    assert found.verdict == "not supported"
    assert found.reason.startswith("With M-ball, time for low distortion (45.0 s) is not")


def test_a_pair_must_survive_bonferroni():
    frame = planted(n=6, technique=TECHNIQUES)
    frame["time_s"] = 40.0
    # t(5) = 3.35, so p = .020, and .12 in a family of six.
    frame.loc[frame["technique"] == "distortion_aware", "time_s"] += [0.5, 2.5] * 3
    found = findings(frame)["C"]
    assert found.verdict == "not supported"
    assert "t(5) = 3.35, p = .121" in found.checks[0].statistic


def test_study_2_cannot_test_the_findings_on_distortion():
    levels = {"technique": TECHNIQUES, "nontriviality": ["low", "intermediate", "high"]}
    found = findings(planted(papers_f1, papers_time, **levels))
    assert [name for name in NAMES if found[name].verdict == "supported"] == ["A", "C", "E", "F"]
    for name in ("B-1", "B-2", "D"):
        assert found[name].verdict == "not testable"
        assert found[name].reason == "Distortion is not a factor of this study."


def test_a_missing_technique_leaves_a_finding_open():
    levels = {"technique": [*TECHNIQUES[1:], "lasso"], "distortion": DISTORTIONS}
    found = findings(planted(papers_f1, papers_time, **levels))
    assert found["A"].verdict == "not testable"
    assert found["A"].reason == "This study does not include Data-driven."
    assert found["F"].verdict == "supported"


@pytest.mark.parametrize("n", [1, 4])
def test_without_error_no_comparison_is_testable(n):
    frame = planted(n=n).assign(f1=0.7, time_s=30)
    assert verdicts(frame) == dict.fromkeys(NAMES, "not testable")


def test_our_statistics_have_the_degrees_of_freedom_of_the_papers():
    levels = {"technique": TECHNIQUES, "distortion": DISTORTIONS, "inspection": ["a", "b", "c"]}
    found = findings(planted(papers_f1, papers_time, n=12, **levels))
    assert found["A"].ours[0].startswith("F(3, 33) = ")
    assert found["B-2"].ours[0].startswith("F(6, 66) = ")
    assert found["B-2"].ours[2].startswith("High MN, trial-level: F(3, 140) = ")
    assert found["D"].ours[0].startswith("F(2, 22) = ")
