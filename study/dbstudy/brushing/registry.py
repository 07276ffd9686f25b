"""Techniques by name: the built-in four, and `module:Class` for a user's own."""

import importlib
import re
import sys
from pathlib import Path
from typing import get_args

from dbstudy.brushing.settings import Settings
from dbstudy.brushing.technique import Controls, Gesture, Technique
from dbstudy.brushing.techniques.data_driven import DataDrivenBrushing
from dbstudy.brushing.techniques.distortion_aware import DistortionAwareBrushing
from dbstudy.brushing.techniques.dragged_shape import ERASE_CONTROL
from dbstudy.brushing.techniques.m_ball import MBallBrushing
from dbstudy.brushing.techniques.similarity import SimilarityBrushing
from dbstudy.errors import UserError

BUILT_IN: dict[str, type[Technique]] = {
    "data_driven": DataDrivenBrushing,
    "m_ball": MBallBrushing,
    "similarity": SimilarityBrushing,
    "distortion_aware": DistortionAwareBrushing,
}

_PLUG_IN = re.compile(r"(\w+(?:\.\w+)*):(\w+)")


def technique_name(spec: str) -> str:
    """The level name in tables: `my.module:FancyLasso` gives `fancy_lasso`."""
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", spec.rpartition(":")[2]).lower()


def controls_of(technique: type[Technique], settings: Settings) -> Controls:
    """The controls that work under these settings."""
    return tuple(
        control
        for control in technique.controls
        if settings.shape_erasing or control != ERASE_CONTROL
    )


def load_technique(spec: str, folder: Path | None = None) -> type[Technique]:
    """A user's module is looked for in `folder` first, then among the installed packages."""
    if spec in BUILT_IN:
        return BUILT_IN[spec]
    parts = _PLUG_IN.fullmatch(spec)
    if not parts:
        raise UserError(
            f'"{spec}" is not a technique. Use one of {", ".join(BUILT_IN)}, or "module:Class" '
            'for your own, such as "lasso:Lasso" for the class Lasso in lasso.py.'
        )
    module_name, class_name = parts.groups()
    if module_name.endswith(".py"):
        raise UserError(f'"{spec}": leave out .py, as in "{module_name[:-3]}:{class_name}".')
    if folder is not None and str(folder.resolve()) not in sys.path:
        sys.path.insert(0, str(folder.resolve()))
    importlib.invalidate_caches()
    try:
        module = importlib.import_module(module_name)
    except Exception as error:
        raise UserError(
            f'"{spec}" cannot be loaded: {_import_fault(module_name, error)}'
        ) from error
    technique = getattr(module, class_name, None)
    if not isinstance(technique, type):
        found = [name for name, value in vars(module).items() if hasattr(value, "gesture")]
        remedy = f"Did you mean {' or '.join(found)}?" if found else "Check the name."
        raise UserError(f'"{spec}": {module.__file__} has no class {class_name}. {remedy}')
    _check_protocol(spec, technique)
    return technique


def _import_fault(module_name: str, error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError) and f"{module_name}.".startswith(f"{error.name}."):
        return (
            f"there is no module {module_name}. Put {module_name.replace('.', '/')}.py beside "
            "the study file, or install its package."
        )
    return (
        f"importing it raised {type(error).__name__}: {error}. "
        f'Run python -c "import {module_name}" to see where.'
    )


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
