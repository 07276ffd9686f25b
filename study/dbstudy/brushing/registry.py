"""Techniques by name: the built-in four, and `module:Class` for a user's own."""

from collections.abc import Mapping
from pathlib import Path
from typing import get_args

from dbstudy.brushing.technique import Gesture, Technique
from dbstudy.brushing.techniques.data_driven import DataDrivenBrushing
from dbstudy.brushing.techniques.distortion_aware import DistortionAwareBrushing
from dbstudy.brushing.techniques.m_ball import MBallBrushing
from dbstudy.brushing.techniques.similarity import SimilarityBrushing
from dbstudy.errors import UserError
from dbstudy.plugins import import_plugin, is_plugin

BUILT_IN: dict[str, type[Technique]] = {
    "data_driven": DataDrivenBrushing,
    "m_ball": MBallBrushing,
    "similarity": SimilarityBrushing,
    "distortion_aware": DistortionAwareBrushing,
}


def load_technique(
    spec: str, folder: Path | None = None, known: Mapping[str, type[Technique]] = BUILT_IN
) -> type[Technique]:
    """A user's module is looked for in `folder` first, then among the installed packages."""
    if spec in known:
        return known[spec]
    if not is_plugin(spec):
        raise UserError(
            f'"{spec}" is not a technique. Use one of {", ".join(known)}, or "module:Class" '
            'for your own, such as "lasso:Lasso" for the class Lasso in lasso.py.',
            option="technique",
        )
    module, class_name = import_plugin(spec, folder)
    technique = getattr(module, class_name, None)
    if not isinstance(technique, type):
        found = [name for name, value in vars(module).items() if hasattr(value, "gesture")]
        remedy = f"Did you mean {' or '.join(found)}?" if found else "Check the name."
        raise UserError(f'"{spec}": {module.__file__} has no class {class_name}. {remedy}')
    _check_protocol(spec, technique)
    return technique


def _check_protocol(spec: str, technique: type) -> None:
    gestures = get_args(Gesture)
    controls = getattr(technique, "controls", None)
    needs = {
        "a `title` string": isinstance(getattr(technique, "title", None), str),
        f"a `gesture`, one of {', '.join(gestures)}": getattr(technique, "gesture", "") in gestures,
        "`controls`, a tuple of (input, effect) pairs": isinstance(controls, tuple | list)
        and all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in controls),
        "a method `handle(event)`": callable(getattr(technique, "handle", None)),
        "a method `frame(t)`": callable(getattr(technique, "frame", None)),
    }
    missing = [need for need, met in needs.items() if not met]
    if missing:
        raise UserError(f'"{spec}" is not a complete technique. Give it {"; ".join(missing)}.')
