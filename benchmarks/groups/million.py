"""From the command to the explorer's first frame, on a million rows."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.data_sets import million_rows
from benchmarks.preparing import compile_explorer, measure_start
from benchmarks.rows import row


def run(folder: Path) -> Iterator[str]:
    compile_explorer(folder)
    np.save(path := folder / "million.npy", million_rows())
    cold, cached = (measure_start(path, folder) for _ in range(2))
    met = cold.seconds <= 240 and cold.peak_gb <= 4
    yield row("Command to window, 1,000,000 x 50", str(cold), "<= 4 min, 4 GB; aim 90 s", met)
    yield f"  (from the cache: {cached})"
