"""The search for a low-distortion stimulus."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.rows import row
from benchmarks.stimulus_search import measure_stimulus_search
from benchmarks.study_samples import first_samples, project_as_in
from dbstudy.stimuli.clusters.sampling import Sample
from dbstudy.workers import run_unordered

_STIMULI = 24


def run(folder: Path) -> Iterator[str]:
    ours = measure_stimulus_search()
    figure = f"{ours.speedup:.1f}x: {ours.seconds:.1f} s; stock {ours.baseline_seconds:.1f} s"
    yield row("One low stimulus, 450 points, one core", figure, ">= 6x", ours.speedup >= 6)
    figure = f"{ours.objective:.4f}; stock {ours.baseline_objective:.4f}"
    met = ours.objective >= ours.baseline_objective - 0.002
    yield row("Its objective", figure, "within 0.002", met)
    pairs = np.array(list(run_unordered(_objectives, first_samples("low", _STIMULI), None)))
    (short, full), worst = pairs.mean(axis=0), np.diff(pairs).max()
    figure = f"{short:.4f}; full fits {full:.4f}; worst loss {worst:.4f}"
    met = short >= full - 0.002
    yield row(f"Objective of {len(pairs)} low stimuli", figure, "within 0.002", met)


def _objectives(sample: Sample) -> tuple[float, float]:
    """Version 2 searches with short fits, and version 1 with full ones."""
    return project_as_in(2, sample).harmonic_mean, project_as_in(1, sample).harmonic_mean
