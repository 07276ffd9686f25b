"""User studies of brushing in projected data, and distortion-aware brushing for your own."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dbstudy.api.analyze import analyze
    from dbstudy.api.brush import brush
    from dbstudy.api.widget import widget

__version__ = "0.2.0"
__all__ = ["analyze", "brush", "widget"]


def __getattr__(name: str) -> Any:
    """Each function is imported on first use, which keeps `dbstudy --help` quick."""
    if name not in ("analyze", "brush", "widget"):
        raise AttributeError(f"module 'dbstudy' has no attribute {name!r}")
    return getattr(importlib.import_module(f"dbstudy.api.{name}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
