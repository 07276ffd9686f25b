"""The shadow on two orthonormal directions, drawn uniformly."""

import numpy as np

from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning


def project(ranking: Ranking, seed: int, tuning: Tuning) -> Projection:
    data = ranking.data
    directions, triangle = np.linalg.qr(np.random.default_rng(seed).normal(size=(data.shape[1], 2)))
    return Projection(data @ (directions * np.sign(np.diag(triangle))))
