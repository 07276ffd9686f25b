"""Work that needs a process of its own: `python -m dbstudy.doctor.probes NAME ARGUMENT...`."""

import importlib
import json
import os
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

_PATIENCE_S = 300


def ask(probe: str, *arguments: object) -> list[Any]:
    """The probe's answers, as far as it got: a faulty library can end its process, or hang."""
    command = [sys.executable, "-P", "-m", __name__, probe, *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        done = subprocess.run(command, capture_output=True, env=environment, timeout=_PATIENCE_S)
        output = done.stdout
    except subprocess.TimeoutExpired as late:
        output = late.stdout or b""
    return [json.loads(line) for line in output.splitlines() if line.startswith(b'{"')]


def _imports(*modules: str) -> None:
    for module in modules:
        try:
            with redirect_stdout(sys.stderr):
                importlib.import_module(module)
        except Exception as error:
            absent = isinstance(error, ModuleNotFoundError) and error.name == module.split(".")[0]
            _answer(error=" ".join(f"{type(error).__name__}: {error}".split()), absent=absent)
        else:
            _answer(error=None, absent=False)


def _lock(path: str) -> None:
    from dbstudy.locking import claim

    with claim(Path(path)) as claimed:
        _answer(claimed=claimed)


def _answer(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


if __name__ == "__main__":
    probes: dict[str, Any] = {"imports": _imports, "lock": _lock}
    probes[sys.argv[1]](*sys.argv[2:])
