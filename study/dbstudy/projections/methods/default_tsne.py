"""t-SNE as most people run it: at perplexity 30, from a PCA start."""

from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning
from dbstudy.projections.tsne.fit import fit_tsne, pca_start, perplexity_cap


def project(ranking: Ranking, seed: int, tuning: Tuning) -> Projection:
    perplexity = min(30.0, perplexity_cap(len(ranking.data)))
    return Projection(fit_tsne(ranking, pca_start(ranking, seed), perplexity), perplexity)
