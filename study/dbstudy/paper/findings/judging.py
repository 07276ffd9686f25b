"""Which of the paper's findings apply to a table of trials, and how they fare."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.results import select
from dbstudy.analysis.stats.effect_sizes import partial_eta_squared
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.followups import trial_level_test
from dbstudy.analysis.stats.mixed import MIXED
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Finding, Literature, Verdict
from dbstudy.paper.differences import differences_of
from dbstudy.paper.findings.claims import CLAIMS, PaperClaim
from dbstudy.paper.findings.evidence import (
    PAPERS_PARTICIPANTS,
    SMALL,
    Expectation,
    can_check,
)


def judge(trials: Trials, anova: pd.DataFrame) -> list[Finding]:
    """A finding applies if the trials have its measure, and every level that it names."""
    return [
        judge_claim(trials, anova, claim)
        for claim in CLAIMS
        if claim.measure in trials.measures and all(can_check(trials, e) for e in claim.expects)
    ]


def judge_claim(trials: Trials, anova: pd.DataFrame, claim: PaperClaim) -> Finding:
    expects = [*claim.expects, *_within_each(trials, anova, claim)]
    checks = [each.check(trials, claim.measure, len(expects)) for each in expects]
    shown = replace(claim, paper=(*_published(claim), *claim.paper))
    return Finding(shown, list(_like_the_paper(trials, anova, claim)), checks)


def _within_each(trials: Trials, anova: pd.DataFrame, claim: PaperClaim) -> list[Expectation]:
    factor = claim.also_within
    if factor not in trials.factors:
        return []
    tests = select(anova, measure=claim.measure, effect=trials.effect_name([factor, *claim.effect]))
    if not any(test["p_reported"] < ALPHA for test in tests):
        return []
    return [
        replace(each, where={factor: level})
        for level in trials.factors[factor]
        for each in claim.expects
    ]


def _published(claim: PaperClaim) -> Iterator[str]:
    for study, df1, df2, f, p in claim.tests:
        yield f"{study}{': ' * bool(study)}F({df1}, {df2}) = {f}, {p}"
        yield _size(float(f), df1, df2)


def _like_the_paper(trials: Trials, anova: pd.DataFrame, claim: PaperClaim) -> Iterator[str]:
    """The paper's tests are uncorrected, so ours are too, with the p that decides after them."""
    tests = select(anova, measure=claim.measure, effect=trials.effect_name(claim.effect))
    if not tests:
        return
    test = tests[0]
    if pd.isna(test["p_reported"]):
        yield test["note"]
        return
    yield apa.plain_f_clause(test["df1"], test["df2"], test["F"], test["p"])
    yield _size(test["F"], test["df1"], test["df2"])
    if test["p_reported"] != test["p"]:
        kind = "Mixed model" if test["test"] == MIXED else "Corrected"
        yield f"{kind}: {apa.p_clause(test['p_reported'])}"
    for level in claim.followed_at:
        part = trial_level_test(trials.scores(claim.measure).at("distortion", level), ["technique"])
        if "trial_level_F" in part:
            values = (part[f"trial_level_{key}"] for key in ("df2", "F", "p"))
            clause = apa.plain_f_clause(len(trials.factors["technique"]) - 1, *values)
            yield f"{apa.label(level)}, trial-level: {clause}"


def _size(f: float, df1: float, df2: float) -> str:
    size, low, high = (apa.share(round(each, 2)) for each in partial_eta_squared(f, df1, df2))
    return f"η²p = {size}, 95% CI [{low}, {high}]"


PAPER = Literature(
    authors="Jeon et al.",
    citation="Jeon, Aupetit, Lee, Ko, Kim, Quadri and Seo, “Distortion-aware Brushing for Reliable "
    "Cluster Analysis in Multidimensional Projections”, arXiv 2201.06379",
    judge=judge,
    rules={
        Verdict.SUPPORTED: "Every check is significant in the paper's direction. As all must "
        "succeed, none is corrected",
        Verdict.TOO_LITTLE: "Not supported: a check is not significant, but its interval still "
        "allows the effect. More participants could settle it",
        Verdict.SMALL: f"Not supported: a difference is significantly less than dz = {SMALL:.2f}, "
        f"the least that the paper's {PAPERS_PARTICIPANTS} participants could have shown",
        Verdict.CONTRADICTED: "A check is significant in the opposite direction, after "
        "Bonferroni's correction for the number of checks",
        Verdict.NOT_TESTABLE: "Nothing speaks against it, but a check is not estimable",
    },
    differences=differences_of,
)
