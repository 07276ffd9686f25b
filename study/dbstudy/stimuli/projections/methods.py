"""The old name of a method that the frame benchmark still imports."""

from dbstudy.projections.methods.low_perplexity_tsne import project
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning


def low_perplexity_tsne(ranking: Ranking, seed: int) -> Projection:
    return project(ranking, seed, Tuning(5, 1, 1))
