"""The single checks that a finding's verdict is built from."""

from dataclasses import dataclass
from enum import StrEnum

from dbstudy.analysis import wording
from dbstudy.analysis.stats.limits import ALPHA, ONE_PARTICIPANT
from dbstudy.analysis.stats.paired import against_zero, compare
from dbstudy.analysis.trials import Trials

# The paper calls a mean F1 above this accurate.
ACCURATE = 0.85


class Outcome(StrEnum):
    AGREES = "agrees"
    UNCLEAR = "unclear"
    OPPOSES = "opposes"
    UNTESTED = "untested"


@dataclass(frozen=True)
class Check:
    expectation: str
    outcome: Outcome
    result: str


def exceeds(trials: Trials, measure: str, factor: str, a: str, b: str, **where: str) -> Check:
    """Is `a` above `b`, by the Bonferroni paired test, within the levels given in `where`?"""
    expectation = (
        f"{wording.MEASURE_NAMES[measure]}: {wording.label(a)} > {wording.label(b)}{_place(where)}"
    )
    if absent := _absent(trials, [(factor, a), (factor, b), *where.items()]):
        return Check(expectation, Outcome.UNTESTED, absent)
    test = compare(_narrowed(trials, where), measure, factor, a, b)
    if test["note"]:
        outcome = Outcome.UNTESTED
    elif test["p_bonferroni"] >= ALPHA:
        outcome = Outcome.UNCLEAR
    else:
        outcome = Outcome.AGREES if test["t"] > 0 else Outcome.OPPOSES
    return Check(expectation, outcome, wording.t_clause(test))


def is_accurate(trials: Trials, technique: str, distortion: str) -> Check:
    """Does the mean F1 reach the bar? It opposes only if it is significantly below."""
    where = {"technique": technique, "distortion": distortion}
    expectation = f"F1 ≥ {ACCURATE}{_place(where)}"
    if absent := _absent(trials, list(where.items())):
        return Check(expectation, Outcome.UNTESTED, absent)
    scores = _narrowed(trials, where).means("f1", [])
    if len(scores) < 2:
        return Check(expectation, Outcome.UNTESTED, ONE_PARTICIPANT)

    result = f"M = {wording.amount(scores.mean(), 'f1')}"
    if scores.mean().round(11) >= ACCURATE:
        return Check(expectation, Outcome.AGREES, result)
    test = against_zero(scores - ACCURATE, scores, family_size=len(trials.factors["technique"]))
    if test["note"]:
        return Check(expectation, Outcome.UNTESTED, f"{result}; {test['note']}")
    outcome = Outcome.OPPOSES if test["p_bonferroni"] < ALPHA else Outcome.UNCLEAR
    clause = f"t({test['df']}) = {wording.number(test['t'])}"
    return Check(
        expectation, outcome, f"{result}, {clause}, {wording.p_clause(test['p_bonferroni'])}"
    )


def _place(where: dict[str, str]) -> str:
    return f" ({', '.join(map(wording.label, where.values()))})" if where else ""


def _absent(trials: Trials, needed: list[tuple[str, str]]) -> str:
    for factor, level in needed:
        if factor not in trials.factors:
            return f"{factor} is not a factor of this study"
        if level not in trials.factors[factor]:
            return f"this study has no {factor} {level}"
    return ""


def _narrowed(trials: Trials, where: dict[str, str]) -> Trials:
    for factor, level in where.items():
        trials = trials.within(factor, level)
    return trials
