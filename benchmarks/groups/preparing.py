"""From a file to a scene that can be brushed."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.preparing import measure_preparing
from benchmarks.rows import row


def run(folder: Path) -> Iterator[str]:
    cold, cached = measure_preparing(folder), measure_preparing(folder)
    figure = f"{cold.seconds:.1f} s, {cold.peak_gb:.2f} GB"
    met = cold.seconds <= 60 and cold.peak_gb <= 1.5
    yield row("Preparing 70,000 images", figure, "<= 60 s and 1.5 GB", met)
    figure = f"{cached.seconds:.1f} s ({cached.process_seconds:.1f} s with Python's start)"
    yield row("Preparing them from the cache", figure, "<= 2 s", cached.seconds <= 2)
