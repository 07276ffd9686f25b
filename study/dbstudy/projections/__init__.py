"""The ways to project a stimulus. Each is a level of the variable `distortion`.

A new one is a module in methods/ and a line in `PROJECTIONS`. Study files are checked against this
table, so it imports a method only when that is used.
"""

import importlib
from typing import TYPE_CHECKING, NamedTuple

from dbstudy.errors import UserError
from dbstudy.projections.own import load_own_projection

if TYPE_CHECKING:
    from dbstudy.projections.signature import Project

__all__ = ["MEASURES", "PROJECTIONS", "load_own_projection", "load_projection"]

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
    "tsne": Method("default_tsne", "t-SNE", "default t-SNE", "t-SNE at perplexity 30", MEASURES),
}


def load_projection(name: str) -> "Project":
    if name not in PROJECTIONS:
        raise UserError(f'There is no projection "{name}". Use one of {", ".join(PROJECTIONS)}.')
    return importlib.import_module(f"{__name__}.methods.{PROJECTIONS[name].module}").project
