"""t-SNE at perplexity 1, which tears classes apart."""

from openTSNE import initialization

from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning
from dbstudy.projections.tsne.fit import fit_tsne
from dbstudy.projections.tsne.like_scikit_learn import fit_like_scikit_learn


def project(ranking: Ranking, seed: int, tuning: Tuning) -> Projection:
    if tuning.high_mn == "scikit-learn":
        return Projection(fit_like_scikit_learn(ranking.data, 1.0, seed), perplexity=1.0)
    # On openTSNE's schedule, a start from PCA would keep each class together.
    start = initialization.random(len(ranking.data), random_state=seed)
    return Projection(fit_tsne(ranking, start, perplexity=1.0), perplexity=1.0)
