"""One update of the paper's lens, and the reach lens's answer to a stroke."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.data_sets import fashion_rows
from benchmarks.lens_update import measure_lens_update
from benchmarks.reach_lens import measure_answers
from benchmarks.rows import row
from dbstudy.brushing import Neighborhood
from dbstudy.explore.neighbor_search import neighborhood_of
from dbstudy.progress import unreported


def run(folder: Path) -> Iterator[str]:
    median, p95 = np.percentile(
        measure_lens_update(Neighborhood(fashion_rows()[:20_000])), [50, 95]
    )
    figure = f"p95 {p95:.1f} ms, median {median:.1f}"
    yield row("Lens update, 20,000 points, 2,000 brushed", figure, "<= 10 ms", p95 <= 10)
    measured = measure_answers(neighborhood_of(fashion_rows(), unreported))
    median, longest = np.percentile(measured.answers_ms, [50, 100])
    figure = f"longest of {len(measured.answers_ms)} {longest:.0f} ms, median {median:.0f}"
    yield row("Reach lens answers a stroke, 70,000", figure, "<= 300 ms, aim 100", longest <= 300)
    held = max(measured.calls_ms)
    yield row(
        "  its share of a frame meanwhile", f"longest {held:.1f} ms", "<= 16.7 ms", held <= 16.7
    )
