"""Reading a million embeddings of 50 numbers from each kind of file, up to the scaled features."""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from benchmarks.data_sets import million_rows
from benchmarks.processes import own_peak_gb, run_python
from benchmarks.rows import row
from dbstudy.data.sources import load_dataset

# The whole start aims at 90 s and 4 GB, and the search for neighbours needs most of the time.
_SECONDS, _GB = 20, 2


def run(folder: Path) -> Iterator[str]:
    for path in _write_files(folder):
        output = run_python("-m", __name__, str(path), folder=folder).output
        seconds, peak = map(float, output.split())
        yield row(
            f"Reading 1,000,000 x 50, {path.suffix}",
            f"{seconds:.1f} s, {peak:.1f} GB",
            f"<= {_SECONDS} s, {_GB} GB",
            seconds <= _SECONDS and peak <= _GB,
        )


def _write_files(folder: Path) -> list[Path]:
    """The tables also have an ID, a sentence and a class for each row."""
    vectors = million_rows()
    numbers = range(len(vectors))
    columns = {
        "id": [f"t{number}" for number in numbers],
        "text": [f"This is made-up sentence number {number}." for number in numbers],
        "topic": [f"topic {number % 20}" for number in numbers],
    }
    array, parquet, csv = (folder / f"million.{suffix}" for suffix in ("npy", "parquet", "csv"))
    np.save(array, vectors)
    lists = pa.FixedSizeListArray.from_arrays(vectors.ravel(), vectors.shape[1])
    pyarrow.parquet.write_table(pa.table({**columns, "embedding": lists}), parquet)
    numbered = {f"emb_{at}": column for at, column in enumerate(vectors.T)}
    pyarrow.csv.write_csv(pa.table(columns | numbered), csv)
    return [array, parquet, csv]


if __name__ == "__main__":
    start = time.perf_counter()
    load_dataset(sys.argv[1])
    print(time.perf_counter() - start, own_peak_gb())
