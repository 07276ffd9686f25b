"""The ways to project a stimulus. Each is a level of the variable `distortion`.

A new one is a module in methods/ and a line in `PROJECTIONS`. Study files are checked against this
table, so it imports a method only when that is used.
"""

import importlib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from dbstudy.errors import UserError
from dbstudy.plugins import import_plugin

if TYPE_CHECKING:
    from dbstudy.projections.signature import Project

MEASURES = TRUSTWORTHINESS, CONTINUITY = ("trustworthiness", "continuity")


class Method(NamedTuple):
    module: str
    """In methods/."""
    title: str
    words: str
    """The level's name inside a sentence."""
    description: str
    keeps: tuple[str, ...] = ()
    """Measures on which it must beat every level that `lowers` them."""
    lowers: tuple[str, ...] = ()


PROJECTIONS = {
    "low": Method("optimised_tsne", "Low", "low distortion", "optimised t-SNE", keeps=MEASURES),
    "high_mn": Method(
        "low_perplexity_tsne",
        "High MN",
        "high MN",
        "t-SNE at perplexity 1 (missing neighbours)",
        keeps=(TRUSTWORTHINESS,),
        lowers=(CONTINUITY,),
    ),
    "high_fn": Method(
        "random_plane",
        "High FN",
        "high FN",
        "random orthogonal projection (false neighbours)",
        keeps=(CONTINUITY,),
        lowers=(TRUSTWORTHINESS,),
    ),
    "pca": Method("principal_plane", "PCA", "PCA", "PCA"),
}


def load_projection(name: str) -> "Project":
    if name not in PROJECTIONS:
        raise UserError(f'There is no projection "{name}". Use one of {", ".join(PROJECTIONS)}.')
    return importlib.import_module(f"{__name__}.methods.{PROJECTIONS[name].module}").project


def load_own_projection(spec: str, folder: Path | None) -> Callable:
    """The function that `module:function` names."""
    module, name = import_plugin(spec, folder)
    if not callable(function := getattr(module, name, None)):
        raise UserError(f'"{spec}": {module.__file__} has no function {name}. Check the name.')
    return function
