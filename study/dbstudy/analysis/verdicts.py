"""A claim from the literature, the checks that put it to the test, and its verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.trials import Trials


class Outcome(StrEnum):
    AGREES = "agrees"
    UNCLEAR = "unclear"
    OPPOSES = "opposes"
    UNTESTED = "untested"


@dataclass(frozen=True)
class Check:
    """`opening` and `ending` say what was seen. Checks that share an opening share a sentence."""

    expectation: str
    outcome: Outcome
    statistic: str
    opening: str
    ending: str = ""
    conjunction: str = "and"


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
    name: str
    statement: str
    found_in: str
    rule: str
    paper: tuple[str, ...]
    """The paper's statistics, digit for digit."""
    measure: str
    effect: str
    """The ANOVA effect that the paper quotes."""
    checks: Callable[[Trials, pd.DataFrame], list[Check]]
    followed_at: tuple[str, ...] = ()
    """The levels of the effect's second factor at which the paper quotes a trial-level test."""


@dataclass(frozen=True)
class Finding:
    claim: Claim
    ours: list[str]
    checks: list[Check]

    @property
    def verdict(self) -> Verdict:
        outcomes = {check.outcome for check in self.checks}
        return next(verdict for outcome, verdict in VERDICTS.items() if outcome in outcomes)

    @property
    def reason(self) -> str:
        """What the checks that decide the verdict saw."""
        return in_words([check for check in self.checks if VERDICTS[check.outcome] is self.verdict])


Judge = Callable[[Trials, pd.DataFrame], list[Finding]]
"""Gives the findings, from the trials and their ANOVA table."""


def in_words(checks: list[Check]) -> str:
    """What the checks saw, in as few sentences as it takes."""
    endings: dict[tuple[str, str], list[str]] = {}
    for check in checks:
        ends = endings.setdefault((check.opening, check.conjunction), [])
        if check.ending and check.ending not in ends:
            ends.append(check.ending)
    sentences = []
    for (opening, word), ends in endings.items():
        sentences.append(f"{opening} {apa.joined(ends, word)}." if ends else f"{opening}.")
    return " ".join(map(apa.sentence_case, sentences))
