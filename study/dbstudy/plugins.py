"""Code of a user's own, named as `module:name`: loading it, and finding the line at fault."""

import importlib
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType, ModuleType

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
        module = importlib.import_module(module_name)
    except (Exception, SystemExit) as error:
        raise UserError(
            f'"{spec}" cannot be loaded: {_import_fault(module_name, error)}'
        ) from error
    if folder is not None and not hasattr(module, name):
        _check_not_hidden(spec, module, folder.resolve() / f"{module_name}.py")
    return module, name


def _check_not_hidden(spec: str, module: ModuleType, own: Path) -> None:
    """Python keeps to a module that it has imported already, such as `random`."""
    if own.is_file() and str(own) != getattr(module, "__file__", None):
        raise UserError(
            f'"{spec}": {own} is hidden by another module called {module.__name__}. Rename the '
            f"file, such as to my_{own.name}."
        )


def _import_fault(module_name: str, error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError) and f"{module_name}.".startswith(f"{error.name}."):
        return (
            f"there is no module {module_name}. Put {module_name.replace('.', '/')}.py beside "
            "the study file, or in the current folder if there is none, or install its package."
        )
    if isinstance(error, SyntaxError) and error.filename:
        return f"{error.filename}, line {error.lineno} has a SyntaxError: {error.msg}. Correct it."
    places = [
        f"{frame.f_code.co_filename}, line {line}"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if f"{module_name}.".startswith(f"{frame.f_globals.get('__name__')}.")
    ]
    place = places[-1] if places else "importing it"
    if isinstance(error, SystemExit):
        return f'{place} ended the program. Put script code under `if __name__ == "__main__":`.'
    missing = isinstance(error, ModuleNotFoundError)
    remedy = "Install its package beside dbstudy, or correct it." if missing else "Correct it."
    return f"{place} raised {type(error).__name__}: {error}. {remedy}"


@contextmanager
def blaming(*plugins: object, remedy: str = "Correct it, and try again.") -> Iterator[None]:
    """Turn a fault in a user's class or function into an error that names its line."""
    try:
        yield
    except UserError:
        raise
    except Exception as error:
        own = [plugin for plugin in plugins if not plugin.__module__.startswith("dbstudy.")]
        frames = [
            (frame, line, plugin)
            for frame, line in traceback.walk_tb(error.__traceback__)
            for plugin in own
            if frame.f_globals.get("__name__") == plugin.__module__
        ]
        if not frames:
            raise
        frame, line, plugin = frames[-1]
        # A module may hold several plug-ins, and helpers or base classes that they share.
        plugin = next((p for f, _, p in reversed(frames) if _runs(f, p)), plugin)
        raise UserError(
            f"{frame.f_code.co_filename}, line {line}: "
            f"{getattr(plugin, '__name__', plugin.__module__)} raised {type(error).__name__}: "
            f"{error}. {remedy}"
        ) from error


def _runs(frame: FrameType, plugin: object) -> bool:
    return type(frame.f_locals.get("self")) is plugin
