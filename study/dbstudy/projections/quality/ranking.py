"""A stimulus's MD neighbours, sorted once and shared by every projection that is tried."""

import numpy as np
from scipy.spatial.distance import cdist


class Ranking:
    """Row p of `order` lists the other points from nearest to farthest, at `distances`.

    `ranks[p, q]` is q's place in that list, from 1. Ties go to the lower index.
    """

    def __init__(self, data: np.ndarray) -> None:
        self.data = data
        count = len(data)
        distances = cdist(data, data)
        np.fill_diagonal(distances, np.inf)
        self.order = np.argsort(distances, axis=1, kind="stable")[:, :-1].astype(np.int32)
        self.distances = np.take_along_axis(distances, self.order, axis=1)
        self.ranks = np.zeros((count, count), dtype=np.int32)
        np.put_along_axis(self.ranks, self.order, np.arange(1, count, dtype=np.int32), axis=1)
