"""Findings A to F of Jeon and others, each with the rule that decides it on our data."""

import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.results import select
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.followups import trial_level_test
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Check, Claim, Finding
from dbstudy.paper.findings.evidence import ACCURATE, Side, is_accurate, lies

AWARE = "distortion_aware"
BASELINES = ("data_driven", "m_ball", "similarity")
DISTORTED = ("high_mn", "high_fn")


def judge(trials: Trials, anova: pd.DataFrame) -> list[Finding]:
    return [
        Finding(claim, _like_the_paper(trials, anova, claim), claim.checks(trials, anova))
        for claim in CLAIMS
    ]


def _like_the_paper(trials: Trials, anova: pd.DataFrame, claim: Claim) -> list[str]:
    """The paper's tests are uncorrected, so ours are too, with the corrected p after the first."""
    effect = claim.effect.split(":")
    if not set(effect) <= set(trials.factors):
        return ["not in this design"]
    (test,) = select(anova, measure=claim.measure, effect=claim.effect)
    if pd.isna(test["F"]):
        return [test["note"]]
    lines = [apa.plain_f_clause(test["df1"], test["df2"], test["F"], test["p"])]
    if pd.notna(test["p_gg"]) and test["df1"] > 1:
        lines.append(f"Corrected {apa.p_clause(test['p_gg'])}")
    for level in claim.followed_at:
        if level in trials.factors["distortion"]:
            part = trial_level_test(trials.within("distortion", level), "f1", ["technique"])
            if "trial_level_F" in part:
                values = (part[f"trial_level_{key}"] for key in ("df2", "F", "p"))
                clause = apa.plain_f_clause(len(trials.factors["technique"]) - 1, *values)
                lines.append(f"{apa.label(level)}, trial-level: {clause}")
    return lines


def _technique_lies(
    trials: Trials, measure: str, technique: str, side: Side, others: tuple[str, ...], **where: str
) -> list[Check]:
    return [lies(trials, measure, "technique", technique, side, each, **where) for each in others]


def _aware_withstands_distortion(trials: Trials, _: pd.DataFrame) -> list[Check]:
    checks = []
    for level in DISTORTED:
        checks.append(is_accurate(trials, AWARE, level))
        checks += _technique_lies(trials, "f1", AWARE, "above", BASELINES, distortion=level)
    return checks


def _distortion_takes_time(trials: Trials, anova: pd.DataFrame) -> list[Check]:
    places: list[dict[str, str]] = [{}]
    tests = select(anova, measure="time_s", effect="technique:distortion")
    if any(test["p_reported"] < ALPHA for test in tests):
        places += [{"technique": name} for name in trials.factors["technique"]]
    return [
        lies(trials, "time_s", "distortion", "low", "below", level, **where)
        for where in places
        for level in DISTORTED
    ]


CLAIMS = (
    Claim(
        "A",
        "Distortion-aware brushing is more accurate overall than each baseline.",
        "Studies 1 and 2",
        "Its F1 is significantly above that of each of the three baselines.",
        (
            "Study 1: F(3, 33) = 36.361, p < .001",
            "Study 2: F(3, 33) = 34.51, p < .001",
            "Each pair: p < .01",
        ),
        "f1",
        "technique",
        lambda trials, _: _technique_lies(trials, "f1", AWARE, "above", BASELINES),
    ),
    Claim(
        "B-1",
        "With little distortion, all four techniques are accurate.",
        "Study 1",
        f"Each has a mean F1 of at least {ACCURATE}, the paper's own bar, at low distortion. "
        "A non-significant difference between them is not counted as evidence.",
        (
            "F(6, 66) = 7.272, p < .001",
            "Low, trial-level: F(3, 140) = 0.847, p = .470",
            "Each M > 0.85",
        ),
        "f1",
        "technique:distortion",
        lambda trials, _: [is_accurate(trials, name, "low") for name in (*BASELINES, AWARE)],
        ("low",),
    ),
    Claim(
        "B-2",
        "Under distortion, distortion-aware brushing stays accurate and the baselines fall behind.",
        "Study 1",
        f"At both high MN and high FN, its mean F1 is at least {ACCURATE} and significantly above "
        "that of each baseline.",
        (
            "F(6, 66) = 7.272, p < .001",
            "High MN, trial-level: F(3, 140) = 20.764, p < .001",
            "High FN, trial-level: F(3, 140) = 19.318, p < .001",
            "Each pair: p < .05",
        ),
        "f1",
        "technique:distortion",
        _aware_withstands_distortion,
        DISTORTED,
    ),
    Claim(
        "C",
        "Distortion-aware brushing is slower than the baselines.",
        "Studies 1 and 2",
        "Its time is significantly above that of each of the three baselines.",
        (
            "Study 1: F(3, 33) = 8.557, p < .001",
            "Study 2: F(3, 33) = 13.84, p < .001",
            "Each pair: p < .001",
        ),
        "time_s",
        "technique",
        lambda trials, _: _technique_lies(trials, "time_s", AWARE, "above", BASELINES),
    ),
    Claim(
        "D",
        "Distortion makes trials take longer, whichever the technique.",
        "Study 1",
        "Time is significantly longer at high MN and at high FN than at low distortion. If "
        "technique and distortion interact, this must also hold within each technique; if no "
        "interaction is detected, that does not show the slowing to be equal for all.",
        ("F(2, 22) = 7.162, p < .01", "No significant interaction with technique"),
        "time_s",
        "distortion",
        _distortion_takes_time,
    ),
    Claim(
        "E",
        "Similarity brushing is less accurate than the other three.",
        "Study 2 only",
        "Its F1 is significantly below that of each of the other three.",
        ("F(3, 33) = 34.51, p < .001", "Each pair: p < .001"),
        "f1",
        "technique",
        lambda trials, _: _technique_lies(
            trials, "f1", "similarity", "below", ("data_driven", "m_ball", AWARE)
        ),
    ),
    Claim(
        "F",
        "Similarity brushing is quicker than M-ball and distortion-aware brushing.",
        "Study 2 only",
        "Its time is significantly below that of both.",
        ("F(3, 33) = 13.84, p < .001", "Each pair: p < .05"),
        "time_s",
        "technique",
        lambda trials, _: _technique_lies(
            trials, "time_s", "similarity", "below", ("m_ball", AWARE)
        ),
    ),
)
