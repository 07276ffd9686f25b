"""One `low` stimulus on one core, against stock openTSNE under a default `gp_minimize`."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from openTSNE import TSNE
from skopt import gp_minimize
from threadpoolctl import threadpool_limits

from dbstudy.catalog.finding import load_study
from dbstudy.projections.methods.optimised_tsne import project, search_bounds
from dbstudy.projections.quality.measures import measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.recipe import tuning_of

DIGITS = (0, 6, 7)
POINTS_PER_DIGIT = 150
NEIGHBORS = 5


@dataclass(frozen=True)
class SearchTiming:
    """Seconds are CPU time; objectives are harmonic means of trustworthiness and continuity."""

    seconds: float
    objective: float
    baseline_seconds: float
    baseline_objective: float

    @property
    def speedup(self) -> float:
        return self.baseline_seconds / self.seconds


def measure_stimulus_search(evaluations: int = 50, seed: int = 0) -> SearchTiming:
    """Both searches get the same points, bounds, seed and scoring code."""
    space = load_md_space(load_study("study1"))
    rows = [np.flatnonzero(space.labels == digit)[:POINTS_PER_DIGIT] for digit in DIGITS]
    data = space.data[np.concatenate(rows)]
    with threadpool_limits(1):
        _our_search(data, 1, seed)  # compiles the kernels, or loads them
        seconds, objective = _timed(lambda: _our_search(data, evaluations, seed))
        baseline_seconds, baseline_objective = _timed(
            lambda: _stock_search(data, evaluations, seed)
        )
    return SearchTiming(seconds, objective, baseline_seconds, baseline_objective)


def _timed(search: Callable[[], float]) -> tuple[float, float]:
    start = time.process_time()
    objective = search()
    return time.process_time() - start, objective


def _our_search(data: np.ndarray, evaluations: int, seed: int) -> float:
    ranking, tuning = Ranking(data), tuning_of(load_study("study1").stimuli)
    projection = project(ranking, seed, tuning._replace(evaluations=evaluations))
    return measure_quality(ranking, projection.points, NEIGHBORS).harmonic_mean


def _stock_search(data: np.ndarray, evaluations: int, seed: int) -> float:
    ranking = Ranking(data)

    def loss(arguments: list[float]) -> float:
        perplexity, learning_rate = arguments
        tsne = TSNE(perplexity=perplexity, learning_rate=learning_rate, random_state=seed)
        return -measure_quality(ranking, np.asarray(tsne.fit(data)), NEIGHBORS).harmonic_mean

    dimensions = [(low, high, "log-uniform") for low, high in search_bounds(len(data))]
    return -float(gp_minimize(loss, dimensions, n_calls=evaluations, random_state=seed).fun)
