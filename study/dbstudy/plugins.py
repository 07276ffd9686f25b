"""Code of a user's own, named as `module:name`: loading it, and finding the line at fault."""

import importlib
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from dbstudy.errors import UserError

_SPEC = re.compile(r"(\w+(?:\.\w+)*):(\w+)")


def is_plugin(spec: str) -> bool:
    return bool(_SPEC.fullmatch(spec))


def level_name(spec: str) -> str:
    """The name in tables: `my.module:FancyLasso` gives `fancy_lasso`."""
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", spec.rpartition(":")[2]).lower()


def import_plugin(spec: str, folder: Path | None) -> tuple[ModuleType, str]:
    """Give the module and the name in it. `folder` is searched before the installed packages."""
    module_name, _, name = spec.partition(":")
    if module_name.endswith(".py"):
        raise UserError(f'"{spec}": leave out .py, as in "{module_name[:-3]}:{name}".')
    if folder is not None and str(folder.resolve()) not in sys.path:
        sys.path.insert(0, str(folder.resolve()))
    importlib.invalidate_caches()
    try:
        return importlib.import_module(module_name), name
    except Exception as error:
        raise UserError(
            f'"{spec}" cannot be loaded: {_import_fault(module_name, error)}'
        ) from error


def _import_fault(module_name: str, error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError) and f"{module_name}.".startswith(f"{error.name}."):
        return (
            f"there is no module {module_name}. Put {module_name.replace('.', '/')}.py beside "
            "the study file, or in the current folder if there is none, or install its package."
        )
    return (
        f"importing it raised {type(error).__name__}: {error}. "
        f'Run python -c "import {module_name}" to see where.'
    )


@contextmanager
def blaming(*plugins: object, remedy: str = "Correct it, and try again.") -> Iterator[None]:
    """Turn a fault in a user's class or function into an error that names its line."""
    try:
        yield
    except UserError:
        raise
    except Exception as error:
        names = {
            plugin.__module__: getattr(plugin, "__name__", plugin.__module__)
            for plugin in plugins
            if not plugin.__module__.startswith("dbstudy.")
        }
        places = [
            f"{frame.f_code.co_filename}, line {line}: {names[frame.f_globals['__name__']]}"
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_globals.get("__name__") in names
        ]
        if not places:
            raise
        raise UserError(f"{places[-1]} raised {type(error).__name__}: {error}. {remedy}") from error
