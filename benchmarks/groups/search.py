"""The search for one low-distortion stimulus."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.rows import row
from benchmarks.stimulus_search import measure_stimulus_search


def run(folder: Path) -> Iterator[str]:
    ours = measure_stimulus_search()
    figure = f"{ours.speedup:.1f}x: {ours.seconds:.1f} s; stock {ours.baseline_seconds:.1f} s"
    yield row("One low stimulus, 450 points, one core", figure, ">= 6x", ours.speedup >= 6)
    figure = f"{ours.objective:.4f}; stock {ours.baseline_objective:.4f}"
    met = ours.objective >= ours.baseline_objective - 0.002
    yield row("Its objective", figure, "within 0.002", met)
