"""The t-SNE with the best harmonic mean of trustworthiness and continuity."""

import numpy as np

from dbstudy.projections.quality.measures import measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning
from dbstudy.projections.tsne.exact_descent import EXACT_LIMIT
from dbstudy.projections.tsne.fit import STEPS, fit_tsne, pca_start, perplexity_cap
from dbstudy.projections.tsne.search import maximise
from dbstudy.projections.tsne.sketch import sketch_tsne

_LEARNING_RATES = (10.0, 1000.0)
_PERPLEXITIES = (2.0, 500.0)
_FINALISTS = 4
"""How many of the best sketches are fitted in full."""


def search_bounds(count: int) -> list[tuple[float, float]]:
    """Perplexity, then learning rate."""
    highest = min(_PERPLEXITIES[1], perplexity_cap(count))
    return [(min(_PERPLEXITIES[0], highest / 2), highest), _LEARNING_RATES]


def project(ranking: Ranking, seed: int, tuning: Tuning) -> Projection:
    start, steps = pca_start(ranking, seed), tuning.search_steps or STEPS
    sketching = steps < STEPS and len(start) <= EXACT_LIMIT

    def score(points: np.ndarray) -> float:
        return measure_quality(ranking, points, tuning.neighbors).harmonic_mean

    def evaluate(perplexity: float, learning_rate: float) -> float:
        if sketching:
            return score(sketch_tsne(ranking, start, perplexity, learning_rate, steps))
        return score(fit_tsne(ranking, start, perplexity, learning_rate))

    ranked = maximise(
        evaluate,
        search_bounds(len(start)),
        evaluations=tuning.evaluations,
        random_starts=tuning.random_starts,
        seed=seed,
    )
    finalists = (
        Projection(fit_tsne(ranking, start, perplexity, learning_rate), perplexity, learning_rate)
        for perplexity, learning_rate in ranked[: _FINALISTS if sketching else 1]
    )
    return max(finalists, key=lambda finalist: score(finalist.points))
