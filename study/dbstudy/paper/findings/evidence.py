"""The single checks that a finding's verdict is built from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from scipy import stats

from dbstudy.analysis import apa
from dbstudy.analysis.stats.effect_sizes import dz_interval
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.paired import compare, skew_corrected_p, t_test
from dbstudy.analysis.stats.scores import Scores
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Check, Verdict

PAPERS_PARTICIPANTS = 12
SMALL = float(stats.t.isf(ALPHA / 2, PAPERS_PARTICIPANTS - 1) / np.sqrt(PAPERS_PARTICIPANTS))
"""The least dz that is significant with the paper's participants, so less than any it found."""

Side = Literal["above", "below"]


@dataclass(frozen=True)
class Lies:
    """The mean of `level` lies on that side of the mean of `other`, within `where`."""

    factor: str
    level: str
    side: Side
    other: str
    where: Mapping[str, str] = field(default_factory=dict)

    @property
    def needs(self) -> list[tuple[str, str]]:
        return [(self.factor, self.level), (self.factor, self.other), *self.where.items()]

    def check(self, trials: Trials, name: str, family: int) -> Check:
        """`family` is the number of checks, any one of which can speak against the finding."""
        subject, rival = (apa.level_words(self.factor, each) for each in (self.level, self.other))
        place = _place(self.where)
        measure, scores = trials.measures[name], _narrowed(trials, name, self.where)
        expectation = apa.sentence_case(f"{place}{measure.title} for {subject} {self.side} {rival}")
        test = compare(scores, self.factor, self.level, self.other)
        if test["note"]:
            return _untested(expectation, test["note"])

        sign = 1 if self.side == "above" else -1
        verdict = _verdict(test, sign, family)
        largest = max(sign * end for end in dz_interval(test, ALPHA / family))
        if verdict is Verdict.TOO_LITTLE and largest < SMALL:
            verdict = Verdict.SMALL
        relation, word = {
            Verdict.SUPPORTED: (f"significantly {self.side}", "and"),
            Verdict.CONTRADICTED: (f"significantly {'below' if sign > 0 else 'above'}", "and"),
            Verdict.SMALL: (f"not appreciably {self.side}", "or"),
            Verdict.TOO_LITTLE: (f"not significantly {self.side}", "or"),
        }[verdict]
        own, others = (
            apa.with_unit(_mean(scores.at(self.factor, each)), measure)
            for each in (self.level, self.other)
        )
        symbol = apa.d_symbol(self.factor in trials.between)
        alone = test | {f"{key}_bonferroni": test[key] for key in ("p", "ci_low", "ci_high")}
        low, high = map(apa.number, dz_interval(test))
        ends = [
            _picks(trials, {self.factor: each})[self.factor] for each in (self.level, self.other)
        ]
        return Check(
            expectation,
            verdict,
            f"{apa.t_clause(alone, measure, symbol)} [{low}, {high}]",
            f"{place}{measure.title} for {subject} ({own}) is {relation}",
            f"{rival} ({others})",
            word,
            test,
            _picks(trials, self.where) | {self.factor: sign * (ends[0] - ends[1])},
            sign * test["mean_difference"],
        )


@dataclass(frozen=True)
class Exceeds:
    """The mean of `level` is above a bar, within `where`."""

    factor: str
    level: str
    bar: float
    where: Mapping[str, str]

    @property
    def needs(self) -> list[tuple[str, str]]:
        return [(self.factor, self.level), *self.where.items()]

    def check(self, trials: Trials, name: str, family: int) -> Check:
        subject, place = apa.level_words(self.factor, self.level), _place(self.where)
        measure = trials.measures[name]
        expectation = apa.sentence_case(f"{place}{measure.title} for {subject} above {self.bar}")
        # A bar has no meaning among ranks.
        raw = trials if trials.scale == "raw" else replace(trials, scale="raw")
        scores = _narrowed(raw, name, dict(self.needs))
        test = t_test(scores, {}, against=self.bar)
        opening, distance = f"{place}{measure.title} is", test.get("mean_difference", np.nan)
        mean = apa.amount(self.bar + distance, measure)
        if test["note"]:
            # With no spread, as when everybody is perfect, the sign test still holds.
            p = 2 * 0.5**scores.n
            if not (p < ALPHA and scores.cells.mean(axis=1).min() > self.bar):
                return _untested(expectation, test["note"])
            verdict, statistic = Verdict.SUPPORTED, f"M = {mean}, sign test {apa.p_clause(p)}"
        else:
            verdict = _verdict(test, 1, family)
            ends = np.add(self.bar, [test["ci_low"], test["ci_high"]])
            low, high = ends.clip(measure.low, measure.high)
            statistic = (
                f"M = {mean}, 95% CI {apa.interval(low, high, measure)}, "
                f"t({apa.degrees(test['df'])}) = {apa.number(test['t'])}, {apa.p_clause(test['p'])}"
            )
        relation = {
            Verdict.SUPPORTED: "significantly above",
            Verdict.CONTRADICTED: "significantly below",
            Verdict.TOO_LITTLE: "not significantly above",
        }[verdict]
        return Check(
            expectation,
            verdict,
            statistic,
            f"{opening} {relation} {self.bar} for",
            f"{subject} ({mean})",
            test=None if test["note"] else test,
            contrast=_picks(trials, dict(self.needs)),
            distance=distance,
            p_despite_skew=None if test["note"] else skew_corrected_p(scores, test),
        )


Expectation = Lies | Exceeds


def can_check(trials: Trials, expectation: Expectation) -> bool:
    return all(level in trials.factors.get(factor, ()) for factor, level in expectation.needs)


def _verdict(test: Mapping[str, Any], sign: int, family: int) -> Verdict:
    """Support needs every check, so it needs no correction. Any one can contradict, which does."""
    if sign * test["t"] > 0:
        return Verdict.SUPPORTED if test["p"] < ALPHA else Verdict.TOO_LITTLE
    return Verdict.CONTRADICTED if test["p"] < ALPHA / family else Verdict.TOO_LITTLE


def _mean(scores: Scores) -> float:
    return float(scores.group_means(scores.cells).mean())


def _picks(trials: Trials, where: Mapping[str, str]) -> dict[str, np.ndarray]:
    return {
        factor: np.array([[float(each == level) for each in trials.factors[factor]]])
        for factor, level in where.items()
    }


def _place(where: Mapping[str, str]) -> str:
    return "".join(f"with {apa.level_words(*pair)}, " for pair in where.items())


def _untested(expectation: str, reason: str) -> Check:
    return Check(expectation, Verdict.NOT_TESTABLE, reason, reason)


def _narrowed(trials: Trials, measure: str, where: Mapping[str, str]) -> Scores:
    scores = trials.scores(measure)
    for factor, level in where.items():
        scores = scores.at(factor, level)
    return scores
