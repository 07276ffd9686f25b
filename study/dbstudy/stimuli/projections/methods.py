"""One way to project for each distortion level, and PCA for training."""

from typing import NamedTuple

import numpy as np
from openTSNE import initialization
from sklearn.decomposition import PCA

from dbstudy.stimuli.projections.search import maximise
from dbstudy.stimuli.projections.tsne import fit_tsne, perplexity_cap
from dbstudy.stimuli.quality.measures import measure_quality
from dbstudy.stimuli.quality.ranking import Ranking

_LEARNING_RATES = (10.0, 1000.0)
_PERPLEXITIES = (2.0, 500.0)


class Projection(NamedTuple):
    points: np.ndarray
    perplexity: float | None = None
    learning_rate: float | None = None


def search_bounds(count: int) -> list[tuple[float, float]]:
    """Perplexity, then learning rate."""
    highest = min(_PERPLEXITIES[1], perplexity_cap(count))
    return [(min(_PERPLEXITIES[0], highest / 2), highest), _LEARNING_RATES]


def optimised_tsne(
    ranking: Ranking, seed: int, *, neighbors: int, evaluations: int, random_starts: int
) -> Projection:
    """`low`: the t-SNE with the best harmonic mean of trustworthiness and continuity."""
    start = initialization.pca(ranking.data, svd_solver="full", random_state=seed)

    def score(perplexity: float, learning_rate: float) -> float:
        points = fit_tsne(ranking, start, perplexity, learning_rate)
        return measure_quality(ranking, points, neighbors).harmonic_mean

    perplexity, learning_rate = maximise(
        score,
        search_bounds(len(start)),
        evaluations=evaluations,
        random_starts=random_starts,
        seed=seed,
    )
    points = fit_tsne(ranking, start, perplexity, learning_rate)
    return Projection(points, perplexity, learning_rate)


def low_perplexity_tsne(ranking: Ranking, seed: int) -> Projection:
    """`high_mn`: perplexity 1. The start is random, as one from PCA keeps each class together."""
    start = initialization.random(len(ranking.data), random_state=seed)
    return Projection(fit_tsne(ranking, start, perplexity=1.0), perplexity=1.0)


def random_plane(data: np.ndarray, seed: int) -> Projection:
    """`high_fn`: the shadow on two orthonormal directions, drawn uniformly."""
    directions, triangle = np.linalg.qr(np.random.default_rng(seed).normal(size=(data.shape[1], 2)))
    return Projection(data @ (directions * np.sign(np.diag(triangle))))


def principal_plane(data: np.ndarray) -> Projection:
    return Projection(PCA(2, svd_solver="full").fit_transform(data))
