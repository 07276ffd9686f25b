"""How the explorer's costs grow with the number of points."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.data_sets import fashion_rows
from benchmarks.lens_update import measure_lens_update
from benchmarks.preparing import compile_explorer, measure_start
from benchmarks.reach_lens import measure_answers
from dbstudy.explore.neighbor_search import neighborhood_of
from dbstudy.progress import unreported

SIZES = (700, 7_000, 70_000)


def run(folder: Path) -> Iterator[str]:
    everything = fashion_rows()
    compile_explorer(folder)
    yield "\nPoints in 50 dimensions; the lenses' times are medians"
    yield "  Points   To window  Peak memory  Paper's lens  Reach lens"
    for size in SIZES:
        rows, path = everything[:size], folder / f"{size}.npy"
        np.save(path, rows)
        start = measure_start(path, folder)
        neighborhood = neighborhood_of(rows, unreported)
        update = np.median(measure_lens_update(neighborhood))
        answer = np.median(measure_answers(neighborhood).answers_ms)
        yield (
            f"{size:>8,} {start.seconds:>9.1f} s {start.peak_gb:>9.2f} GB "
            f"{update:>10.1f} ms {answer:>8.1f} ms"
        )
