"""Findings A to F of Jeon and others, each with the rule that decides it on our data."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from dbstudy.analysis import wording
from dbstudy.analysis.evidence import ACCURATE, Check, Outcome, exceeds, is_accurate
from dbstudy.analysis.stats.anova import anova
from dbstudy.analysis.stats.limits import ALPHA
from dbstudy.analysis.trials import Trials

AWARE = "distortion_aware"
BASELINES = ("data_driven", "m_ball", "similarity")
DISTORTED = ("high_mn", "high_fn")


class Verdict(StrEnum):
    SUPPORTED = "supported"
    NOT_SUPPORTED = "not supported"
    CONTRADICTED = "contradicted"
    NOT_TESTABLE = "not testable"


# The first of these outcomes to occur among a finding's checks decides it.
VERDICTS = {
    Outcome.OPPOSES: Verdict.CONTRADICTED,
    Outcome.UNCLEAR: Verdict.NOT_SUPPORTED,
    Outcome.UNTESTED: Verdict.NOT_TESTABLE,
    Outcome.AGREES: Verdict.SUPPORTED,
}
VERDICT_RULES = {
    Verdict.CONTRADICTED: "at least one check is significant in the opposite direction",
    Verdict.NOT_SUPPORTED: "none is opposite, but at least one falls short. This is a lack of "
    "evidence, and does not show that there is no difference",
    Verdict.NOT_TESTABLE: "nothing speaks against it, but a check cannot be made: a factor or "
    "level is absent, or the test is not estimable",
    Verdict.SUPPORTED: "every check agrees with the paper",
}


@dataclass(frozen=True)
class Claim:
    """`measure` and `effect` name the ANOVA test that the paper quotes for it."""

    name: str
    statement: str
    rule: str
    paper: str
    measure: str
    effect: str
    checks: Callable[[Trials], list[Check]]


@dataclass(frozen=True)
class Finding:
    claim: Claim
    ours: str
    checks: list[Check]

    @property
    def verdict(self) -> Verdict:
        outcomes = {check.outcome for check in self.checks}
        return next(verdict for outcome, verdict in VERDICTS.items() if outcome in outcomes)

    @property
    def reason(self) -> str:
        deciding = [check for check in self.checks if VERDICTS[check.outcome] is self.verdict]
        if self.verdict is Verdict.NOT_TESTABLE:
            return deciding[0].result
        how = {
            Verdict.SUPPORTED: "as in the paper",
            Verdict.NOT_SUPPORTED: "short of the rule",
            Verdict.CONTRADICTED: "significantly opposite",
        }
        return f"{len(deciding)} of {len(self.checks)} checks {how[self.verdict]}"


def judge(trials: Trials, anova_table: pd.DataFrame) -> list[Finding]:
    tests = {(row["measure"], row["effect"]): row for row in anova_table.to_dict("records")}
    findings = []
    for claim in CLAIMS:
        test = tests.get((claim.measure, claim.effect))
        findings.append(Finding(claim, _like_the_paper(test), claim.checks(trials)))
    return findings


def _like_the_paper(test: dict | None) -> str:
    """The paper's tests are uncorrected, so ours is too, with the corrected p after it."""
    if test is None:
        return "not in this design"
    if pd.isna(test["F"]):
        return str(test["note"])
    text = f"F({test['df1']}, {test['df2']}) = {wording.number(test['F'])}"
    text += f", {wording.p_clause(test['p'])}"
    return text if pd.isna(test["p_gg"]) else f"{text}; corrected {wording.p_clause(test['p_gg'])}"


def _aware_exceeds_baselines(trials: Trials, measure: str, **where: str) -> list[Check]:
    return [exceeds(trials, measure, "technique", AWARE, other, **where) for other in BASELINES]


def _similarity_is_below(trials: Trials, measure: str, others: tuple[str, ...]) -> list[Check]:
    return [exceeds(trials, measure, "technique", other, "similarity") for other in others]


def _aware_withstands_distortion(trials: Trials) -> list[Check]:
    checks = []
    for level in DISTORTED:
        checks.append(is_accurate(trials, AWARE, level))
        checks += _aware_exceeds_baselines(trials, "f1", distortion=level)
    return checks


def _distortion_takes_time(trials: Trials) -> list[Check]:
    places: list[dict[str, str]] = [{}]
    p = anova(trials, "time_s").set_index("effect")["p_reported"]
    if p.get("technique:distortion", 1.0) < ALPHA:
        places += [{"technique": name} for name in trials.factors["technique"]]
    return [
        exceeds(trials, "time_s", "distortion", level, "low", **where)
        for where in places
        for level in DISTORTED
    ]


CLAIMS = (
    Claim(
        "A",
        "Distortion-aware brushing has the highest accuracy overall.",
        "Its F1 is significantly above that of each of the three baselines.",
        "Study 1: F(3, 33) = 36.36, p < .001. Study 2: F(3, 33) = 34.51, p < .001. "
        "Each pair p < .01.",
        "f1",
        "technique",
        lambda trials: _aware_exceeds_baselines(trials, "f1"),
    ),
    Claim(
        "B-1",
        "With little distortion, all four techniques are accurate.",
        f"Each has a mean F1 of at least {ACCURATE}, the paper's own bar, at low distortion. "
        "A non-significant difference between them is not counted as evidence.",
        "Study 1: F(6, 66) = 7.27, p < .001. At low distortion each M > 0.85; "
        "trial-level F(3, 140) = 0.85, p = .470.",
        "f1",
        "technique:distortion",
        lambda trials: [is_accurate(trials, name, "low") for name in (*BASELINES, AWARE)],
    ),
    Claim(
        "B-2",
        "Under distortion, distortion-aware brushing stays accurate and the baselines fall behind.",
        f"At both high MN and high FN, its mean F1 is at least {ACCURATE} and significantly above "
        "that of each baseline.",
        "Study 1: F(6, 66) = 7.27, p < .001. Trial-level F(3, 140) = 20.76 (high MN) and "
        "19.32 (high FN), both p < .001. Each pair p < .05.",
        "f1",
        "technique:distortion",
        _aware_withstands_distortion,
    ),
    Claim(
        "C",
        "Distortion-aware brushing is slower than the baselines.",
        "Its time is significantly above that of each of the three baselines.",
        "Study 1: F(3, 33) = 8.56, p < .001. Study 2: F(3, 33) = 13.84, p < .001. "
        "Each pair p < .001.",
        "time_s",
        "technique",
        lambda trials: _aware_exceeds_baselines(trials, "time_s"),
    ),
    Claim(
        "D",
        "Distortion slows people down, whichever technique they use.",
        "Time is significantly longer at high MN and at high FN than at low distortion. If "
        "technique and distortion interact, this must also hold within each technique; if no "
        "interaction is detected, that does not show the slowing to be equal for all.",
        "Study 1: F(2, 22) = 7.16, p < .01; no significant interaction with technique.",
        "time_s",
        "distortion",
        _distortion_takes_time,
    ),
    Claim(
        "E",
        "Similarity brushing is less accurate than the other three.",
        "Its F1 is significantly below that of each of the other three.",
        "Study 2: F(3, 33) = 34.51, p < .001. Each pair p < .001. Not seen in Study 1.",
        "f1",
        "technique",
        lambda trials: _similarity_is_below(trials, "f1", ("data_driven", "m_ball", AWARE)),
    ),
    Claim(
        "F",
        "Similarity brushing is quicker than M-ball and distortion-aware brushing.",
        "Its time is significantly below that of both.",
        "Study 2: F(3, 33) = 13.84, p < .001. Each pair p < .05. Not reported for Study 1.",
        "time_s",
        "technique",
        lambda trials: _similarity_is_below(trials, "time_s", ("m_ball", AWARE)),
    ),
)
