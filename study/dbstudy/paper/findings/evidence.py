"""The single checks that a finding's verdict is built from."""

from typing import Literal

from dbstudy.analysis import apa
from dbstudy.analysis.stats.estimability import ALPHA, ONE_PARTICIPANT
from dbstudy.analysis.stats.paired import against_zero, compare
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Check, Outcome

# The paper calls a mean F1 above this accurate.
ACCURATE = 0.85

Side = Literal["above", "below"]


def lies(
    trials: Trials, measure: str, factor: str, level: str, side: Side, other: str, **where: str
) -> Check:
    """Does `level` lie on that side of `other`, by the Bonferroni paired test, within `where`?"""
    name = apa.MEASURE_NAMES[measure]
    subject, rival = (apa.level_words(factor, each) for each in (level, other))
    expectation = apa.sentence_case(f"{_place(where)}{name} for {subject} {side} {rival}")
    if untested := _absent(trials, expectation, [(factor, level), (factor, other), *where.items()]):
        return untested
    trials = _narrowed(trials, where)
    test = compare(trials, measure, factor, level, other)
    if test["note"]:
        return _untested(expectation, test["note"])

    seen = "above" if test["t"] > 0 else "below"
    if test["p_bonferroni"] >= ALPHA:
        outcome, relation = Outcome.UNCLEAR, f"not significantly {side}"
    else:
        outcome = Outcome.AGREES if seen == side else Outcome.OPPOSES
        relation = f"significantly {seen}"
    own, others = (
        apa.with_unit(trials.within(factor, each).values(measure).mean(), measure)
        for each in (level, other)
    )
    opening = f"{_place(where)}{name} for {subject} ({own}) is {relation}"
    word = "or" if outcome is Outcome.UNCLEAR else "and"
    return Check(expectation, outcome, apa.t_clause(test), opening, f"{rival} ({others})", word)


def is_accurate(trials: Trials, technique: str, distortion: str) -> Check:
    """Does the mean F1 reach the bar? It opposes only if it is significantly below."""
    place, name = _place({"distortion": distortion}), apa.label(technique)
    expectation = apa.sentence_case(f"{place}F1 for {name} at least {ACCURATE}")
    where = {"technique": technique, "distortion": distortion}
    if untested := _absent(trials, expectation, list(where.items())):
        return untested
    scores = _narrowed(trials, where).means("f1", [])
    if len(scores) < 2:
        return _untested(expectation, ONE_PARTICIPANT)

    mean = apa.amount(scores.mean(), "f1")
    ending = f"{name} ({mean})"
    if scores.mean().round(11) >= ACCURATE:
        opening = f"{place}F1 is at least {ACCURATE} for"
        return Check(expectation, Outcome.AGREES, f"M = {mean}", opening, ending)
    test = against_zero(scores - ACCURATE, scores, family_size=len(trials.factors["technique"]))
    if test["note"]:
        return _untested(expectation, test["note"])
    statistic = f"M = {mean}, t({test['df']}) = {apa.number(test['t'])}, "
    statistic += apa.p_clause(test["p_bonferroni"])
    if test["p_bonferroni"] < ALPHA:
        outcome, relation = Outcome.OPPOSES, f"significantly below {ACCURATE}"
    else:
        outcome, relation = Outcome.UNCLEAR, f"below {ACCURATE}, though not significantly,"
    return Check(expectation, outcome, statistic, f"{place}F1 is {relation} for", ending)


def _place(where: dict[str, str]) -> str:
    return "".join(f"with {apa.level_words(*pair)}, " for pair in where.items())


def _untested(expectation: str, reason: str) -> Check:
    return Check(expectation, Outcome.UNTESTED, reason, reason)


def _absent(trials: Trials, expectation: str, needed: list[tuple[str, str]]) -> Check | None:
    for factor, level in needed:
        if factor not in trials.factors:
            return _untested(expectation, f"{factor} is not a factor of this study")
        if level not in trials.factors[factor]:
            opening, ending = "this study does not include", apa.level_words(factor, level)
            reason = f"{opening} {ending}"
            return Check(expectation, Outcome.UNTESTED, reason, opening, ending, "or")
    return None


def _narrowed(trials: Trials, where: dict[str, str]) -> Trials:
    for factor, level in where.items():
        trials = trials.within(factor, level)
    return trials
