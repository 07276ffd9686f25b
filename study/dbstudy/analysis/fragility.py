"""Whether other defensible analyses would come to other conclusions."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from dbstudy.analysis.exclusion import flag_counts, without_flagged
from dbstudy.analysis.stats.anova import anova, effect_test
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.mixed import effects_of, shares_stimuli
from dbstudy.analysis.stats.robustness import rank_pairs, rank_test
from dbstudy.analysis.stats.welch import welch_p
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Finding, Literature, Verdict
from dbstudy.data.wording import count, listing

COLUMNS = [
    *("check", "measure", "effect", "finding", "p_reported", "p_check"),
    *("conclusion", "conclusion_check", "changed"),
]
_MOST_FLAGS = 6
_TESTS = ["measure", "effect", "p_reported"]


def fragility(
    trials: Trials,
    tests: pd.DataFrame,
    logged: Trials,
    findings: list[Finding],
    literature: Literature | None,
) -> pd.DataFrame:
    """Each effect and verdict beside its counterpart in each other analysis that can be made.

    `check` names that analysis, in words that open a sentence.
    """
    main = tests.set_index(["measure", "effect"])["p_reported"]
    verdicts = {finding.claim.name: finding.verdict for finding in findings}
    rows = []
    for check, variant, other_tests in _variants(trials, logged):
        for measure, effect, p in other_tests[_TESTS].itertuples(index=False):
            row = {"check": check, "measure": measure, "effect": effect, "finding": ""}
            row |= {"p_reported": main[measure, effect], "p_check": p}
            rows.append(row | _compared(_conclusion(row["p_reported"]), _conclusion(p)))
        if variant and literature and findings:
            # Rank tests are of main effects only, so the interactions stay as they were.
            for finding in literature.judge(
                variant, tests if variant.scale == "rank" else other_tests
            ):
                name, measure = finding.claim.name, finding.claim.measure
                row = {"check": check, "measure": measure, "effect": "", "finding": name}
                rows.append(row | _compared(verdicts[name].broad, finding.verdict.broad))
    return pd.DataFrame([*rows, *_despite_skew(findings)], columns=COLUMNS).astype(
        {"changed": bool}
    )


def _despite_skew(findings: list[Finding]) -> Iterator[dict[str, object]]:
    for finding in findings:
        corrected = [c.p_despite_skew for c in finding.checks if c.p_despite_skew is not None]
        if corrected and finding.verdict is Verdict.SUPPORTED:
            verdict = Verdict.SUPPORTED if max(corrected) < ALPHA else Verdict.TOO_LITTLE
            row = {"check": "with a correction for skew", "measure": finding.claim.measure}
            yield (
                row
                | {"effect": "", "finding": finding.claim.name}
                | _compared(finding.verdict.broad, verdict.broad)
            )


def _variants(trials: Trials, logged: Trials) -> Iterator[tuple[str, Trials | None, pd.DataFrame]]:
    """Each check's name, its trials if findings can be judged on them, and its tests."""
    trials = replace(trials, measures={each.name: each for each in trials.main_measures})
    flags = list(flag_counts(trials.frame))
    # One flag at a time too: all together may leave too few participants, and hide the cause.
    singly = [[flag] for flag in flags] if 1 < len(flags) <= _MOST_FLAGS else []
    for chosen in filter(None, [flags, *singly]):
        rest = without_flagged(trials, chosen)
        yield _without(trials, rest, chosen), rest, _anovas(rest)
    if logged.measures:
        yield "on a log scale", logged, _anovas(logged)
    ranked = replace(trials, scale="rank")
    rows = [(m, f, _rank_p(trials, ranked, m, f)) for m in trials.measures for f in trials.factors]
    yield "with a rank test", ranked, pd.DataFrame(rows, columns=_TESTS)
    # Welch's test knows nothing of stimuli.
    unshared = [name for name in trials.measures if not shares_stimuli(trials.scores(name))]
    rows = [
        (m, trials.effect_name(effect), welch_p(trials.scores(m), effect))
        for m in unshared
        for effect in effects_of([*trials.between, *trials.within])
        if trials.between
    ]
    yield "with Welch's test for unequal spread", None, pd.DataFrame(rows, columns=_TESTS)


def _rank_p(trials: Trials, ranked: Trials, measure: str, factor: str) -> float:
    """Friedman's test would take hard stimuli for an effect, so there the model gets the ranks."""
    if shares_stimuli(trials.scores(measure)):
        return effect_test(ranked.scores(measure), [factor]).get("p_reported", float("nan"))
    if len(trials.factors[factor]) == 2:  # these are exact, where chi-square flatters a few people
        return rank_pairs(trials.scores(measure), factor)["p"].item()
    return rank_test(trials.scores(measure), factor).get("p", float("nan"))


def _anovas(trials: Trials) -> pd.DataFrame:
    rows = [
        row for name in trials.measures for row in anova(trials.scores(name)).to_dict("records")
    ]
    return pd.DataFrame(rows)


def _without(trials: Trials, rest: Trials, flags: list[str]) -> str:
    lost = [who for who in rest.left_out if who not in trials.left_out]
    who = listing(lost) if len(lost) < 3 else count(len(lost), "participant")
    cost = f" (and so without {who})" if lost else ""
    return f"without the {count(len(rest.excluded), 'trial')} flagged as {' or '.join(flags)}{cost}"


def _conclusion(p: float) -> str:
    if pd.isna(p):
        return Verdict.NOT_TESTABLE.value
    return "significant" if p < ALPHA else "not significant"


def _compared(main: str, other: str) -> dict[str, object]:
    changed = main != other and Verdict.NOT_TESTABLE not in (main, other)
    return {"conclusion": main, "conclusion_check": other, "changed": changed}
