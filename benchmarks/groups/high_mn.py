"""Study 1's high-MN stimuli against scikit-learn's `TSNE(perplexity=1)` on the same rows."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sklearn.manifold import TSNE

from benchmarks.rows import row
from benchmarks.study_samples import first_samples, project_as_in
from dbstudy.projections import MEASURES
from dbstudy.projections.quality.measures import Quality, measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.stimuli.clusters.sampling import Sample
from dbstudy.workers import run_unordered

_STIMULI = 72
_TOLERANCES = (0.01, 0.015)


def run(folder: Path) -> Iterator[str]:
    pairs = np.array(list(run_unordered(_both, first_samples("high_mn", _STIMULI), None)))
    for measure, tolerance, (ours, stock) in zip(MEASURES, _TOLERANCES, pairs.T, strict=True):
        gaps = ours - stock
        error = gaps.std(ddof=1) / np.sqrt(len(gaps))
        figure = f"{ours.mean():.3f}; scikit-learn {stock.mean():.3f}; gap's SE {error:.3f}"
        met = abs(gaps.mean()) <= tolerance
        work = f"{measure.title()} of {len(gaps)} high-MN stimuli"
        yield row(work, figure, f"within {tolerance}", met)


def _both(sample: Sample) -> tuple[Quality, Quality]:
    stock = TSNE(perplexity=1, random_state=sample.seed).fit_transform(sample.data)
    return project_as_in(2, sample), measure_quality(Ranking(sample.data), stock, neighbors=5)
