"""What `dbstudy explore` does before its window opens, each time in a process of its own."""

import sys
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.processes import own_peak_gb, run_python

_FASHION = "fashion-mnist"


@dataclass(frozen=True)
class Preparation:
    seconds: float
    """Without starting Python and importing."""
    process_seconds: float
    peak_gb: float


def measure_preparing(folder: Path, source: str = _FASHION) -> Preparation:
    """Cold in a new `folder`; from the cache if it is called there again."""
    child = run_python("-m", __name__, source, folder=folder)
    seconds, peak_gb = map(float, child.output.split()[-2:])
    return Preparation(seconds, child.seconds, peak_gb)


def _prepare(source: str) -> float:
    from dbstudy.data.options import ReadOptions
    from dbstudy.explore.choice import choose_data
    from dbstudy.explore.projected_data import prepare_scatterplot

    start = time.perf_counter()
    projected = choose_data(source, None, ReadOptions())
    projected.origin()
    prepare_scatterplot(projected)
    return time.perf_counter() - start


if __name__ == "__main__":
    print(_prepare(sys.argv[1]), own_peak_gb())
