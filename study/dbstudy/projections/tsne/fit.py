"""One t-SNE fit, on openTSNE's default schedule."""

import numpy as np
from openTSNE import TSNEEmbedding, initialization
from openTSNE.affinity import PerplexityBasedNN
from openTSNE.nearest_neighbors import PrecomputedNeighbors

from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.tsne.exact_descent import EXACT_LIMIT, ExactDescent

STEPS = 750
EXAGGERATION = 12
MOMENTUM = 0.8
MAX_STEP = 5.0


def perplexity_cap(count: int) -> float:
    """openTSNE looks at 3 × perplexity neighbours, and lowers a perplexity that needs more."""
    return (count - 1) / 3


def pca_start(ranking: Ranking, seed: int) -> np.ndarray:
    return initialization.pca(ranking.data, svd_solver="full", random_state=seed)


def fit_tsne(
    ranking: Ranking, start: np.ndarray, perplexity: float, learning_rate: float | None = None
) -> np.ndarray:
    """Without a `learning_rate`, openTSNE sets one for each phase from the number of points."""
    count = len(start)
    reach = int(3 * perplexity)
    # openTSNE's sparse matrix takes over these arrays and may sort them, so it gets copies.
    nearest = PrecomputedNeighbors(
        ranking.order[:, :reach].copy(), ranking.distances[:, :reach] / _unit(ranking.data)
    )
    embedding = TSNEEmbedding(
        start,
        PerplexityBasedNN(perplexity=perplexity, knn_index=nearest),
        optimizer=ExactDescent(count) if count <= EXACT_LIMIT else None,
        learning_rate=learning_rate or "auto",
        momentum=MOMENTUM,
        max_step_norm=MAX_STEP,
    )
    embedding.optimize(n_iter=STEPS // 3, exaggeration=EXAGGERATION, inplace=True)
    embedding.optimize(n_iter=STEPS - STEPS // 3, exaggeration=1, inplace=True)
    return np.array(embedding)


def _unit(data: np.ndarray) -> float:
    """The power of two nearest to the data's spread, by which distances divide without rounding.

    openTSNE's search for each point's bandwidth depends on the unit. At perplexity 1, data in
    large numbers would be torn much less than the same data in small ones.
    """
    spread = np.sqrt(data.var(axis=0).mean())
    return float(2 ** np.round(np.log2(spread))) if spread else 1.0
