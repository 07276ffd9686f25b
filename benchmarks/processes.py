"""Time and peak memory of a fresh Python process. Needs Linux or macOS."""

import os
import re
import resource
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import dbstudy
from dbstudy.errors import UserError

_CHECKOUT = Path(__file__).resolve().parents[1]
_FRESH_INSTALL = "installed"


@dataclass(frozen=True)
class Finished:
    seconds: float
    output: str


def install_afresh(folder: Path) -> None:
    """Have `run_python` in this new folder use a copy of dbstudy of which nothing is compiled."""
    [package] = dbstudy.__path__
    copy = folder / _FRESH_INSTALL / "dbstudy"
    shutil.copytree(package, copy, ignore=shutil.ignore_patterns("__pycache__"))


def run_python(*arguments: str, folder: Path) -> Finished:
    """`folder` is the working folder and holds the cache, so a new one starts cold."""
    imports = os.pathsep.join([str(_CHECKOUT), str(_CHECKOUT / "study")])
    paths = {"DBSTUDY_CACHE": str(folder / "cache"), "PYTHONPATH": imports}
    if (fresh := folder / _FRESH_INSTALL).is_dir():
        paths["PYTHONPATH"] = str(fresh)
        paths |= {name: str(fresh / name) for name in ("NUMBA_CACHE_DIR", "MPLCONFIGDIR")}
    command = [sys.executable, *arguments]
    start = time.perf_counter()
    child = subprocess.run(
        command, cwd=folder, env=os.environ | paths, capture_output=True, text=True
    )
    seconds = time.perf_counter() - start
    if child.returncode:
        reason = child.stderr.strip().rpartition("\n")[2]
        raise UserError(f"{' '.join(command)} failed: {reason}")
    return Finished(seconds, child.stdout)


def own_peak_gb() -> float:
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
    # On Linux, getrusage would count the memory of the process that started this one.
    [kibibytes] = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text("utf-8"))
    return int(kibibytes) * 1024 / 1e9
