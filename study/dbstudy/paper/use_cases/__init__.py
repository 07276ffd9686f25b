"""The paper's two use cases. Each module has a function of its own name that loads it."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dbstudy.explore.choice import Example

USE_CASES = ("california", "fashion")


def use_case(name: str) -> "Example":
    return getattr(import_module(f"{__name__}.{name}"), name)
