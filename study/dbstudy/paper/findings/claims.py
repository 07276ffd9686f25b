"""Findings A to F of Jeon and others, each with what it expects of our data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dbstudy.analysis.verdicts import Claim
from dbstudy.paper.findings.evidence import Exceeds, Expectation, Lies, Side

AWARE = "distortion_aware"
BASELINES = ("data_driven", "m_ball", "similarity")
DISTORTED = ("high_mn", "high_fn")
ACCURATE = 0.85
"""The paper calls a mean F1 above this accurate."""


class Published(NamedTuple):
    """An F test, digit for digit."""

    study: str
    df1: int
    df2: int
    f: str
    p: str = "p < .001"


@dataclass(frozen=True, kw_only=True)
class PaperClaim(Claim):
    effect: tuple[str, ...] = ("technique",)
    tests: tuple[Published, ...]
    """Of that effect. `paper` holds what else was published."""
    expects: tuple[Expectation, ...]
    followed_at: tuple[str, ...] = ()
    """The levels of distortion for which the paper quotes a trial-level test of technique."""
    also_within: str = ""
    """If this factor interacts with the effect, `expects` must hold within each of its levels."""


def _lies(technique: str, side: Side, others: Sequence[str], **where: str) -> tuple[Lies, ...]:
    return tuple(Lies("technique", technique, side, other, where) for other in others)


def _accurate(technique: str, distortion: str) -> Exceeds:
    return Exceeds("technique", technique, ACCURATE, {"distortion": distortion})


def _ahead_at(distortion: str) -> tuple[Expectation, ...]:
    return _accurate(AWARE, distortion), *_lies(AWARE, "above", BASELINES, distortion=distortion)


_INTERACTION = (Published("", 6, 66, "7.272"),)
_E = PaperClaim(
    name="E",
    statement="Similarity brushing is less accurate than the other three.",
    found_in="Study 2 only",
    rule="Its F1 is significantly below that of each of the other three.",
    measure="f1",
    tests=(Published("", 3, 33, "34.51"),),
    paper=("Each pair: p < .001",),
    expects=_lies("similarity", "below", ("data_driven", "m_ball", AWARE)),
)

CLAIMS = (
    PaperClaim(
        name="A",
        statement="Distortion-aware brushing is more accurate overall than each baseline.",
        found_in="Studies 1 and 2",
        rule="Its F1 is significantly above that of each of the three baselines.",
        measure="f1",
        tests=(Published("Study 1", 3, 33, "36.361"), Published("Study 2", 3, 33, "34.51")),
        paper=("Each pair: p < .01",),
        expects=_lies(AWARE, "above", BASELINES),
    ),
    PaperClaim(
        name="B-1",
        statement="With little distortion, all four techniques are accurate.",
        found_in="Study 1",
        rule=f"At low distortion, each has a mean F1 significantly above {ACCURATE}, the paper's "
        "own bar. A non-significant difference between them is not counted as evidence.",
        measure="f1",
        effect=("technique", "distortion"),
        tests=_INTERACTION,
        paper=("Low, trial-level: F(3, 140) = 0.847, p = .470", "Each M > 0.85"),
        expects=tuple(_accurate(name, "low") for name in (*BASELINES, AWARE)),
        followed_at=("low",),
    ),
    PaperClaim(
        name="B-2",
        statement="Under distortion, distortion-aware brushing stays accurate and the baselines "
        "fall behind.",
        found_in="Study 1",
        rule=f"At both high MN and high FN, its mean F1 is significantly above {ACCURATE} and "
        "above that of each baseline.",
        measure="f1",
        effect=("technique", "distortion"),
        tests=_INTERACTION,
        paper=(
            "High MN, trial-level: F(3, 140) = 20.764, p < .001",
            "High FN, trial-level: F(3, 140) = 19.318, p < .001",
            "Each pair: p < .05",
        ),
        expects=(*_ahead_at("high_mn"), *_ahead_at("high_fn")),
        followed_at=DISTORTED,
    ),
    PaperClaim(
        name="C",
        statement="Distortion-aware brushing is slower than the baselines.",
        found_in="Studies 1 and 2",
        rule="Its time is significantly above that of each of the three baselines.",
        measure="time_s",
        tests=(Published("Study 1", 3, 33, "8.557"), Published("Study 2", 3, 33, "13.84")),
        paper=("Each pair: p < .001",),
        expects=_lies(AWARE, "above", BASELINES),
    ),
    PaperClaim(
        name="D",
        statement="Distortion makes trials take longer, whichever the technique.",
        found_in="Study 1",
        rule="Time is significantly longer at high MN and at high FN than at low distortion. If "
        "technique and distortion interact, this must also hold within each technique; if no "
        "interaction is detected, that does not show the slowing to be equal for all.",
        measure="time_s",
        effect=("distortion",),
        tests=(Published("", 2, 22, "7.162", "p < .01"),),
        paper=("No significant interaction with technique",),
        expects=tuple(Lies("distortion", "low", "below", level) for level in DISTORTED),
        also_within="technique",
    ),
    _E,
    replace(
        _E,
        name="E-painted",
        statement="The same holds when only the points that were painted are scored.",
        rule="As for E, with similarity brushing scored on its painted points alone.",
        measure="f1_painted",
        remark="Similarity brushing shows the painted points and their extension as selected, "
        "and E scores both; the authors' public study client saves only the painted points. "
        "Whether the paper's study was scored that way is not known, so E is shown under each.",
    ),
    PaperClaim(
        name="F",
        statement="Similarity brushing is quicker than M-ball and distortion-aware brushing.",
        found_in="Study 2 only",
        rule="Its time is significantly below that of both.",
        measure="time_s",
        tests=(Published("", 3, 33, "13.84"),),
        paper=("Each pair: p < .05",),
        expects=_lies("similarity", "below", ("m_ball", AWARE)),
    ),
)
