"""A projection of the user's own, named as `module:function`."""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dbstudy.errors import UserError
from dbstudy.plugins import blaming, import_plugin

if TYPE_CHECKING:
    import numpy as np

_CONTRACT = "It is called as function(data, seed), and must return two numbers for each row."


def load_own_projection(spec: str, folder: Path | None) -> Callable:
    module, name = import_plugin(spec, folder)
    if not callable(function := getattr(module, name, None)):
        raise UserError(f'"{spec}": {module.__file__} has no function {name}. Check the name.')
    try:
        inspect.signature(function).bind("data", "seed")
    except TypeError as error:
        place = _place(spec, folder, function)
        raise UserError(f"{place} takes other arguments ({error}). {_CONTRACT}") from None
    except ValueError:  # a compiled function may not tell its arguments
        pass
    return function


def code_digest(spec: str, folder: Path | None) -> str:
    """Of the module's file, whatever its line endings."""
    file = import_plugin(spec, folder)[0].__file__
    code = Path(file).read_bytes() if file and Path(file).is_file() else b""
    return hashlib.sha256(code.replace(b"\r\n", b"\n")).hexdigest()[:16]


def project_with(spec: str, folder: Path | None, data: "np.ndarray", seed: int) -> "np.ndarray":
    """The function gets a copy of the data, so that it cannot change what is stored."""
    import numpy as np

    function = load_own_projection(spec, folder)
    place = _place(spec, folder, function)
    try:
        with blaming(function):
            result = function(data.copy(), seed)
    except UserError:
        raise
    except (Exception, SystemExit) as error:  # not from one of its lines, as with wrong arguments
        raise UserError(f"{place} raised {type(error).__name__}: {error}. {_CONTRACT}") from error
    if fault := _fault(result, len(data)):
        raise UserError(f"{place} returned {fault}. {_CONTRACT}")
    return np.array(result, dtype=np.float64)


def _fault(result: Any, count: int) -> str | None:
    import numpy as np

    try:
        points = np.asarray(result)
    except (TypeError, ValueError, RuntimeError):
        points = np.asarray(None)
    if points.dtype.kind not in "fiu":
        what = "None" if result is None else f"a {type(result).__name__}"
        return f"{what}, where an array of real numbers is needed"
    if points.shape != (count, 2):
        return f"the shape {points.shape} for {count} rows, where ({count}, 2) is needed"
    if faulty := np.count_nonzero(~np.isfinite(points).all(axis=1)):
        return f"NaN or infinity for {faulty} of the {count} rows"
    if (points == points[0]).all():
        return "the same position for every row"
    return None


def _place(spec: str, folder: Path | None, function: Callable) -> str:
    module, name = import_plugin(spec, folder)
    if code := getattr(inspect.unwrap(function), "__code__", None):
        return f"{code.co_filename}, line {code.co_firstlineno}: {name}"
    return f"{module.__file__}: {name}"
