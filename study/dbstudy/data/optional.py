"""Libraries that only some formats need."""

from importlib import import_module
from types import ModuleType

from dbstudy.errors import UserError


def require(module: str, extra: str, source: object) -> ModuleType:
    try:
        return import_module(module)
    except ImportError:
        raise UserError(
            f"{source} needs the {module.partition('.')[0]} package. "
            f'Install it with: pip install "dbstudy[{extra}]"'
        ) from None
