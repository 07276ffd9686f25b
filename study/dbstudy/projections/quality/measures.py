"""Trustworthiness and continuity of a projection (Venna and Kaski, 2006)."""

from typing import NamedTuple

import numba
import numpy as np

from dbstudy.projections.quality.ranking import Ranking


class Quality(NamedTuple):
    trustworthiness: float
    """Falls with false neighbours: close on screen, far in the MD space."""
    continuity: float
    """Falls with missing neighbours: close in the MD space, far on screen."""

    @property
    def harmonic_mean(self) -> float:
        return 2 / (1 / self.trustworthiness + 1 / self.continuity)


def measure_quality(ranking: Ranking, projection: np.ndarray, neighbors: int) -> Quality:
    """Needs fewer `neighbors` than half the points. Ties go to the lower index."""
    count = len(projection)
    x, y = np.array(projection.T, dtype=np.float64, order="C")
    false, missing = _rank_excess(
        x, y, ranking.ranks, np.ascontiguousarray(ranking.order[:, :neighbors])
    )
    worst = count * neighbors * (2 * count - 3 * neighbors - 1) / 2
    return Quality(1 - false / worst, 1 - missing / worst)


@numba.njit(cache=True)
def _rank_excess(
    x: np.ndarray, y: np.ndarray, md_ranks: np.ndarray, md_nearest: np.ndarray
) -> tuple[int, int]:
    """Sum how far each point's k nearest in one space rank beyond k in the other."""
    count, k = md_nearest.shape
    false = missing = 0
    distances = np.empty(count)
    for point in range(count):
        for other in range(count):
            distances[other] = (x[other] - x[point]) ** 2 + (y[other] - y[point]) ** 2
        distances[point] = np.inf
        for neighbor in md_nearest[point]:
            reach = distances[neighbor]
            rank = 1
            for other in range(count):
                rank += (distances[other] < reach) | (
                    (distances[other] == reach) & (other < neighbor)
                )
            missing += max(rank - k, 0)
        for _ in range(k):
            nearest = distances.argmin()
            false += max(md_ranks[point, nearest] - k, 0)
            distances[nearest] = np.inf
    return false, missing
