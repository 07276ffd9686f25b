"""The ways to project a stimulus. Each is a level of the variable `distortion`."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from dbstudy.errors import UserError
from dbstudy.plugins import import_plugin


class Method(NamedTuple):
    title: str
    words: str
    """The level's name inside a sentence."""


PROJECTIONS = {
    "low": Method("Low", "low distortion"),
    "high_mn": Method("High MN", "high MN"),
    "high_fn": Method("High FN", "high FN"),
}


def load_own_projection(spec: str, folder: Path | None) -> Callable:
    """The function that `module:function` names."""
    module, name = import_plugin(spec, folder)
    if not callable(function := getattr(module, name, None)):
        raise UserError(f'"{spec}": {module.__file__} has no function {name}. Check the name.')
    return function
