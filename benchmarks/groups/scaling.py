"""How the explorer's costs grow with the number of points."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.frames import fashion_rows, measure_large_frames
from benchmarks.lens_update import measure_lens_update
from benchmarks.preparing import measure_preparing
from dbstudy.brushing.neighbors.cache import cached_neighborhood

SIZES = (700, 7_000, 70_000)


def run(folder: Path) -> Iterator[str]:
    yield "\nPoints in 50 dimensions, a tenth brushed"
    yield "  Points   Preparing  Peak memory  Lens update  Frame p95"
    for size in SIZES:
        rows, path = fashion_rows()[:size], folder / f"{size}.npy"
        np.save(path, rows)
        prepared = measure_preparing(folder, str(path))
        update = np.median(measure_lens_update(cached_neighborhood(rows)))
        frame = measure_large_frames(rows).percentile(95)
        yield (
            f"{size:>8,} {prepared.seconds:>9.1f} s {prepared.peak_gb:>9.2f} GB "
            f"{update:>9.1f} ms {frame:>7.1f} ms"
        )
