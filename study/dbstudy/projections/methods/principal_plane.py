"""The first two principal components."""

from sklearn.decomposition import PCA

from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning


def project(ranking: Ranking, seed: int, tuning: Tuning) -> Projection:
    return Projection(PCA(2, svd_solver="full").fit_transform(ranking.data))
