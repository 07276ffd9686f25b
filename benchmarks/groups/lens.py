"""One update of the lens."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.frames import fashion_rows
from benchmarks.lens_update import measure_lens_update
from benchmarks.rows import row
from dbstudy.brushing import Neighborhood


def run(folder: Path) -> Iterator[str]:
    median, p95 = np.percentile(
        measure_lens_update(Neighborhood(fashion_rows()[:20_000])), [50, 95]
    )
    figure = f"p95 {p95:.1f} ms, median {median:.1f}"
    yield row("Lens update, 20,000 points, 2,000 brushed", figure, "<= 10 ms", p95 <= 10)
