"""t-SNE at perplexity 1, which tears classes apart."""

from openTSNE import initialization

from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning
from dbstudy.projections.tsne.fit import fit_tsne


def project(ranking: Ranking, seed: int, tuning: Tuning) -> Projection:
    # On openTSNE's schedule, a start from PCA would keep each class together.
    start = initialization.random(len(ranking.data), random_state=seed)
    return Projection(fit_tsne(ranking, start, perplexity=1.0), perplexity=1.0)
