"""Time and peak memory of a fresh Python process. Needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from dbstudy.errors import UserError

_CHECKOUT = Path(__file__).resolve().parents[1]
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_gb: float
    """Of the largest process, if it started others."""
    output: str


def run_python(*arguments: str, folder: Path) -> Usage:
    """`folder` is the working folder and holds the cache, so a new one starts cold."""
    paths = {"DBSTUDY_CACHE": str(folder / "cache"), "PYTHONPATH": str(_CHECKOUT)}
    command = [sys.executable, *arguments]
    with tempfile.TemporaryFile("w+", encoding="utf-8") as log:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, env=os.environ | paths, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read()
    if child.returncode:
        raise UserError(f"{' '.join(command)} failed: {output.strip().splitlines()[-1]}")
    return Usage(seconds, usage.ru_maxrss * _MAXRSS_BYTES / 1e9, output)
