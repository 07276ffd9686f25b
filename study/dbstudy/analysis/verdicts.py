"""A claim from the literature, the checks that put it to the test, and its verdict."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.trials import Trials


class Verdict(StrEnum):
    """Of a check. A finding takes the first of these that any of its checks has."""

    CONTRADICTED = "contradicted"
    SMALL = "absent or small"
    TOO_LITTLE = "too little data"
    NOT_TESTABLE = "not testable"
    SUPPORTED = "supported"

    @property
    def broad(self) -> str:
        """Without the reason for a lack of support."""
        return "not supported" if self in (Verdict.SMALL, Verdict.TOO_LITTLE) else self.value


@dataclass(frozen=True)
class Check:
    """`opening` and `ending` say what was seen. Checks that share an opening share a sentence."""

    expectation: str
    verdict: Verdict
    statistic: str
    opening: str
    ending: str = ""
    conjunction: str = "and"
    test: Mapping[str, Any] | None = None
    """The t-test, if one could be made."""
    contrast: Mapping[str, np.ndarray] = field(default_factory=dict)
    """Weights for the levels of each factor. The claim expects a larger value than it denies."""
    distance: float = 0.0
    """How far on the expected side the contrast was seen to lie."""
    p_despite_skew: float | None = None
    """Of a test that skew can mislead."""


@dataclass(frozen=True, kw_only=True)
class Claim:
    name: str
    statement: str
    found_in: str
    rule: str
    measure: str
    paper: tuple[str, ...]
    """The statistics that were published, and the size of effect that they imply."""
    remark: str = ""


@dataclass(frozen=True)
class Finding:
    claim: Claim
    ours: list[str]
    """To set beside `claim.paper`."""
    checks: list[Check]

    @property
    def verdict(self) -> Verdict:
        return next(each for each in Verdict if any(c.verdict is each for c in self.checks))

    @property
    def reason(self) -> str:
        """What the checks that decide the verdict saw, in as few sentences as it takes."""
        endings: dict[tuple[str, str], list[str]] = {}
        for check in (check for check in self.checks if check.verdict is self.verdict):
            ends = endings.setdefault((check.opening, check.conjunction), [])
            if check.ending and check.ending not in ends:
                ends.append(check.ending)
        sentences = [
            f"{opening} {apa.series(ends, word)}." if ends else f"{opening}."
            for (opening, word), ends in endings.items()
        ]
        return " ".join(map(apa.sentence_case, sentences))


@dataclass(frozen=True)
class Literature:
    """Earlier work whose claims a report puts to the test."""

    authors: str
    citation: str
    judge: Callable[[Trials, pd.DataFrame], list[Finding]]
    """From the trials and their ANOVA table, the findings that apply to them."""
    rules: Mapping[Verdict, str]
    """What each verdict means."""
    differences: Callable[[Any], Any]
    """From a study, how it differs: items with a `part`, `paper`, `here` and `direction`."""
