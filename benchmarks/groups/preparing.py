"""From the command to the explorer's first frame, on 70,000 images."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.data_sets import fashion, fashion_folder
from benchmarks.preparing import compile_explorer, measure_start
from benchmarks.rows import row


def run(folder: Path) -> Iterator[str]:
    fashion()  # says so if the files are not all there
    compile_explorer(folder)
    cold, cached = (measure_start(fashion_folder(), folder) for _ in range(2))
    yield row("Command to window, 70,000 images", str(cold), "<= 15 s, aim 8", cold.seconds <= 15)
    yield f"  (from the cache: {cached})"
