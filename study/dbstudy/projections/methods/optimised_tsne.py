"""The t-SNE with the best harmonic mean of trustworthiness and continuity."""

from openTSNE import initialization

from dbstudy.projections.quality.measures import measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning
from dbstudy.projections.tsne.fit import fit_tsne, perplexity_cap
from dbstudy.projections.tsne.search import maximise

_LEARNING_RATES = (10.0, 1000.0)
_PERPLEXITIES = (2.0, 500.0)


def search_bounds(count: int) -> list[tuple[float, float]]:
    """Perplexity, then learning rate."""
    highest = min(_PERPLEXITIES[1], perplexity_cap(count))
    return [(min(_PERPLEXITIES[0], highest / 2), highest), _LEARNING_RATES]


def project(ranking: Ranking, seed: int, tuning: Tuning) -> Projection:
    start = initialization.pca(ranking.data, svd_solver="full", random_state=seed)

    def score(perplexity: float, learning_rate: float) -> float:
        points = fit_tsne(ranking, start, perplexity, learning_rate)
        return measure_quality(ranking, points, tuning.neighbors).harmonic_mean

    perplexity, learning_rate = maximise(
        score,
        search_bounds(len(start)),
        evaluations=tuning.evaluations,
        random_starts=tuning.random_starts,
        seed=seed,
    )
    points = fit_tsne(ranking, start, perplexity, learning_rate)
    return Projection(points, perplexity, learning_rate)
