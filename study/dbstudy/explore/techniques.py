"""The techniques that an analyst can take in hand."""

from collections.abc import Mapping
from pathlib import Path

from dbstudy.brushing import Frame, Technique
from dbstudy.brushing.registry import BUILT_IN, load_technique
from dbstudy.brushing.techniques.reach import ReachBrushing, ReachFrame, Ring
from dbstudy.errors import UserError
from dbstudy.examples.lasso import Lasso
from dbstudy.plugins import level_name

Techniques = Mapping[str, type[Technique]]

DEFAULT_TECHNIQUE = "reach"
PAPER_TECHNIQUE = "distortion_aware"
TECHNIQUES: Techniques = {
    PAPER_TECHNIQUE: BUILT_IN[PAPER_TECHNIQUE],
    DEFAULT_TECHNIQUE: ReachBrushing,
    **dict(reversed(BUILT_IN.items())),
    "lasso": Lasso,
}


def with_technique(wanted: str | type[Technique] | None) -> tuple[Techniques, str | None]:
    """All that are on offer, and the name among them of `wanted`.

    That is a name, a class, or `module:Class`, which is looked for in the current folder too.
    """
    if isinstance(wanted, type):
        name = level_name(wanted.__name__)
        return {**TECHNIQUES, name: wanted}, name
    if wanted is None or wanted in TECHNIQUES:
        return TECHNIQUES, wanted
    return with_technique(load_technique(wanted, Path.cwd(), TECHNIQUES))


def short_title(technique: type[Technique]) -> str:
    return technique.title.removesuffix(" brushing")


def check_frame(technique: Technique, frame: object, points: int) -> None:
    """A wrong frame would fail later, in drawing, where no line of the technique's is at fault."""
    name = type(technique).__name__
    if not isinstance(frame, Frame):
        raise UserError(f"{name}.frame returned {type(frame).__name__}. Return a Frame.")
    for field, shape in (("positions", (points, 2)), ("opacity", (points,)), ("colors", (points,))):
        if getattr(getattr(frame, field), "shape", None) != shape:
            raise UserError(f"{name}.frame must give `{field}` as an array of shape {shape}.")


def previewed_in(frame: Frame) -> int:
    """How many of the ring's first points a click would take."""
    return frame.previewed if isinstance(frame, ReachFrame) else 0


def ring_of(frame: Frame) -> Ring | None:
    """The points within the brush's reach, if the technique shows them."""
    return frame.ring if isinstance(frame, ReachFrame) else None
