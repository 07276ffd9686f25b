"""Density, similarity, closeness, reach and seeds: what the MD space says about each point."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from dbstudy.brushing.neighbors.approximate import approximate_neighbors
from dbstudy.brushing.neighbors.nearest import nearest_neighbors
from dbstudy.brushing.neighbors.shared_neighbors import (
    densities,
    most_similar,
    most_similar_listed,
    reverse_index,
)
from dbstudy.progress import Progress

if TYPE_CHECKING:
    from dbstudy.brushing.neighbors.diffusion import Diffusion

LEAST_KAPPA = 5
MOST_KAPPA = 50
MOST_EXTENT = 100
# If this share of the points have two copies or more, those crowd out their real neighbours.
_MANY_REPEATED = 0.02


class Neighborhood:
    """The shared-nearest-neighbour structure of `data`, a row per point.

    With k = round(√n) Euclidean neighbours, ties going to the lower index, it holds `data`,
    `neighbors` (n × k, nearest first) and `density` (each point's summed similarity to all,
    itself included). `progress(stage, done, total)` is called while a large one is built.
    """

    data: np.ndarray
    neighbors: np.ndarray
    density: np.ndarray

    def __init__(self, data: ArrayLike, progress: Progress | None = None) -> None:
        self.data = checked_data(data)
        neighbors = self._neighbors_of(self.data, progress)
        length = min(MOST_KAPPA, len(neighbors) - 1)
        self._index(neighbors, *most_similar(neighbors, length, progress))

    def similarity(self, i: int, j: int) -> float:
        """Σ (k + 1 − m)(k + 1 − n) over points that are i's m-th and j's n-th neighbour."""
        k = self.neighbors.shape[1]
        _, i_ranks, j_ranks = np.intersect1d(
            self.neighbors[i], self.neighbors[j], assume_unique=True, return_indices=True
        )
        return float((k - i_ranks) @ (k - j_ranks))

    def closeness(self, members: ArrayLike, kappa: int | None = None) -> np.ndarray:
        """For each point, the members' share of its similarity to its `kappa` most similar.

        It is 0 where that similarity is 0. At most 50 points count; by default, as many as
        there are members, but at least 5.
        """
        indices = self._checked_indices(members)
        if kappa is None:
            kappa = max(len(indices), LEAST_KAPPA)
        if kappa < 1:
            raise ValueError(f"kappa must be at least 1, not {kappa}.")
        kappa = min(int(kappa), self._similar.shape[1])
        return _closeness(indices, kappa, *self._listed_by, self._totals[kappa - 1])

    def reach(
        self, members: ArrayLike, *, extent: float = 1.0, against: ArrayLike = ()
    ) -> np.ndarray:
        """For each point, from 0 to 1, how readily a random walk from it ends among the members.

        Unlike closeness it ranks a whole cluster from a few of its points. It is this project's
        measure and not the paper's. The best-placed point has 1, and a point that no chain of
        neighbours links to a member has 0.

        Args:
            members: Row indices.
            extent: The walk's length, as a multiple of one that suits the number of rows. It
                is above 0 and at most 100. A shorter walk favours the members' surroundings.
            against: Row indices that stop a walk. They get 0, and lower the points around and
                beyond them. A member among them counts as a member.

        Example:
            >>> reach = Neighborhood(data).reach([3, 14, 15], against=[92])
            >>> likeliest = np.argsort(-reach)[:100]
        """
        if not 0 < extent <= MOST_EXTENT:
            raise ValueError(f"extent must be above 0 and at most {MOST_EXTENT}, not {extent}.")
        indices, stops = self._checked_indices(members), self._checked_indices(against)
        stops = stops[~np.isin(stops, indices, kind="table")]
        reach = self._diffusion.reach(indices, stops, extent)
        reach[stops] = 0.0
        return reach

    def seeds(self, covered: ArrayLike) -> np.ndarray:
        """The densest covered point, then its most similar points while they are covered too."""
        indices = self._checked_indices(covered)
        if not indices.size:
            return indices
        densest = indices[np.argmax(self.density[indices])]
        similar = self._similar[densest]
        joins = np.isin(similar, indices) & (self._similarities[densest] > 0)
        return np.append(densest, similar[np.logical_and.accumulate(joins)])

    @cached_property
    def _diffusion(self) -> "Diffusion":
        """Built on first use, since a study has no need of it or of scipy's import."""
        from dbstudy.brushing.neighbors.diffusion import Diffusion

        data = self.data
        second = self.neighbors[:, :2][:, -1]
        sample = slice(None, None, max(len(data) // 5000, 1))
        if (data[sample] == data[second[sample]]).all(axis=1).mean() > _MANY_REPEATED:
            # Equal rows share a node. Adding 0 gives -0 the bytes of 0.
            as_bytes = (data + 0.0).view(f"V{data.strides[0]}").ravel()
            _, firsts, nodes = np.unique(as_bytes, return_index=True, return_inverse=True)
            if len(firsts) == 1:
                return Diffusion(np.zeros((1, 1), dtype=np.int32), nodes)
            return Diffusion(self._neighbors_of(data[firsts]), nodes)
        return Diffusion(self.neighbors)

    @staticmethod
    def _neighbors_of(data: np.ndarray, progress: Progress | None = None) -> np.ndarray:
        return nearest_neighbors(data, round(len(data) ** 0.5), progress)

    def _tables(self) -> dict[str, np.ndarray]:
        """What is slow to compute, for the cache."""
        return {
            "neighbors": self.neighbors,
            "similar": self._similar,
            "similarities": self._similarities,
        }

    @classmethod
    def _from_tables(cls, data: np.ndarray, tables: Mapping[str, np.ndarray]) -> Self:
        self = cls.__new__(cls)
        self.data = data
        self._index(tables["neighbors"], tables["similar"], tables["similarities"])
        return self

    def _index(self, neighbors: np.ndarray, similar: np.ndarray, similarities: np.ndarray) -> None:
        self.neighbors = neighbors
        self.density = densities(neighbors)
        self._similar = similar
        self._similarities = similarities
        self._totals = np.ascontiguousarray(similarities.cumsum(1, similarities.dtype).T)
        starts, owners, ranks = reverse_index(similar)
        self._listed_by = (starts, owners, ranks, similarities[owners, ranks])

    def _checked_indices(self, points: ArrayLike) -> np.ndarray:
        """Sorted, each once."""
        indices = np.asarray(list(points) if isinstance(points, set | frozenset) else points)
        chosen = np.zeros(len(self.data), dtype=bool)
        if indices.size:
            if indices.dtype.kind not in "iu" or indices.min() < 0 or indices.max() >= len(chosen):
                raise ValueError(f"Give points as row indices from 0 to {len(chosen) - 1}.")
            chosen[indices] = True
        return np.flatnonzero(chosen)


class ApproximateNeighborhood(Neighborhood):
    """For many rows: 30 neighbours from faiss, and a point's most similar only among those.

    `recall` is the share of the true neighbours that were found, for a sample of the points.
    """

    recall: float

    def __init__(self, data: ArrayLike, progress: Progress | None = None) -> None:
        self.data = checked_data(data)
        neighbors, self.recall = approximate_neighbors(self.data, progress)
        self._index(neighbors, *most_similar_listed(neighbors, progress))

    @staticmethod
    def _neighbors_of(data: np.ndarray, progress: Progress | None = None) -> np.ndarray:
        return approximate_neighbors(data, progress)[0]

    def _tables(self) -> dict[str, np.ndarray]:
        return super()._tables() | {"recall": np.array(self.recall)}

    @classmethod
    def _from_tables(cls, data: np.ndarray, tables: Mapping[str, np.ndarray]) -> Self:
        self = super()._from_tables(data, tables)
        self.recall = float(tables["recall"])
        return self


def checked_data(data: ArrayLike) -> np.ndarray:
    array = np.require(data, dtype=np.float64, requirements=["C", "W", "E"])
    if array.ndim != 2 or len(array) < 2 or array.shape[1] < 1:
        raise ValueError(
            f"The data needs two or more rows of one or more columns; its shape is {array.shape}."
        )
    if not np.isfinite(array).all():
        row, column = np.argwhere(~np.isfinite(array))[0]
        raise ValueError(f"The data holds {array[row, column]} at row {row}, column {column}.")
    return array


@njit(cache=True, nogil=True)
def _closeness(
    members: np.ndarray,
    kappa: int,
    starts: np.ndarray,
    owners: np.ndarray,
    ranks: np.ndarray,
    similarities: np.ndarray,
    totals: np.ndarray,
) -> np.ndarray:
    """Visits only the lists that name a member. Sums of whole numbers keep 0 and 1 exact."""
    shares = np.zeros(len(totals))
    for member in members:
        for entry in range(starts[member], starts[member + 1]):
            if ranks[entry] < kappa:
                shares[owners[entry]] += similarities[entry]
    for p in range(len(shares)):
        shares[p] /= max(totals[p], 1)
    return shares
