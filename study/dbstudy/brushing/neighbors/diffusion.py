"""Reach: a long random walk on the neighbour graph, made quick by coarsening the graph.

A walk must be hundreds of steps long to cross a cluster of thousands. So only its first and last
steps go from point to point. Those between go from group to group, in ever smaller graphs.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dbstudy.brushing.neighbors.shared_neighbors import listed_similarities

LINKS = 15
COMPARED_NEIGHBORS = 30
# A link that only one of its ends lists counts this little: such links bridge clusters.
_ONE_SIDED = 0.02
_LEAST_SIMILARITY = 0.05
# Without a chance to stay, a walk on a small graph can swing between two halves.
_STAYING = 0.1
_COARSEST_NODES = 2000
_STEPS_PER_LEVEL = 2
_STEPS_PER_ROOT_NODE = 6.0
# A group that a step leaves less often than this is a cluster, and joins no other.
_LEAST_JOINING_CHANCE = 0.02
_LEAST_SHRINKING = 0.8
# The share of walks that turn back at each level, which tells apart the points of one group.
_TURNING_BACK = 0.001
# Below this, float32 arithmetic becomes very slow.
_NEGLIGIBLE = 1e-25


@dataclass(frozen=True)
class _Level:
    step: sparse.csr_array
    """The chance of going from each node to each."""
    weights: np.ndarray
    groups: np.ndarray | None
    """Each node's node in the next level, if there is one."""


class Diffusion:
    """Walks on the graph of `neighbors`. Point i stands at node `nodes[i]`, by default its own."""

    def __init__(self, neighbors: np.ndarray, nodes: np.ndarray | None = None) -> None:
        self._nodes = nodes
        self._levels = _coarsened(_links(neighbors))

    def reach(self, members: np.ndarray, against: np.ndarray, extent: float) -> np.ndarray:
        """The chance that a walk ends on a member and meets nothing `against`, over the highest."""
        ends = self._share_of_nodes(members)
        passable = 1 - self._share_of_nodes(against) if against.size else None
        chances = self._walk(0, ends, passable, extent).astype(np.float64)
        chances /= chances.max() or 1.0
        return chances if self._nodes is None else chances[self._nodes]

    def _share_of_nodes(self, points: np.ndarray) -> np.ndarray:
        count = len(self._levels[0].weights)
        if self._nodes is None:
            return np.bincount(points, minlength=count).astype(np.float32)
        shares = np.bincount(self._nodes[points], minlength=count) / np.bincount(self._nodes)
        return shares.astype(np.float32)

    def _walk(
        self, depth: int, chances: np.ndarray, passable: np.ndarray | None, extent: float
    ) -> np.ndarray:
        level = self._levels[depth]

        def stepped(chances: np.ndarray, steps: int) -> np.ndarray:
            for _ in range(steps):
                chances = level.step @ chances
                if passable is not None:
                    chances *= passable
                chances *= chances > _NEGLIGIBLE
            return chances

        def grouped(values: np.ndarray) -> np.ndarray:
            sums = np.bincount(groups, values * level.weights)
            return (sums / self._levels[depth + 1].weights).astype(np.float32)

        near = stepped(chances, _STEPS_PER_LEVEL)
        if level.groups is None:
            nodes = min(len(chances), _COARSEST_NODES)
            far = stepped(near, round(extent * _STEPS_PER_ROOT_NODE * nodes**0.5))
        else:
            groups = level.groups
            far = self._walk(
                depth + 1, grouped(near), None if passable is None else grouped(passable), extent
            )[groups]
        return stepped(far + np.float32(_TURNING_BACK) * near, _STEPS_PER_LEVEL)


def _links(neighbors: np.ndarray) -> sparse.csr_array:
    """A link is strong if each end is near the top of the other's list, and the lists agree."""
    compared = np.ascontiguousarray(neighbors[:, :COMPARED_NEIGHBORS])
    count, k = compared.shape
    links = min(LINKS, k)
    shared = listed_similarities(compared, links).astype(np.float32)
    shared /= k * (k + 1) * (2 * k + 1) / 6  # a point's similarity to itself
    strengths = (shared + _LEAST_SIMILARITY) ** 2 / np.arange(1, links + 1, dtype=np.float32)
    listed = _rows_of(strengths, compared[:, :links], count)
    listed.sort_indices()
    listing = listed.T.tocsr()
    both = listed.minimum(listing) + np.float32(_ONE_SIDED) * (listed + listing)
    return both + sparse.diags_array(np.float32(_STAYING) * both.sum(axis=1))


def _coarsened(links: sparse.csr_array) -> list[_Level]:
    levels = []
    while True:
        weights = links.sum(axis=1)
        step = sparse.diags_array(1 / weights).tocsr() @ links
        groups = _groups(step, weights) if len(weights) > _COARSEST_NODES else None
        levels.append(_Level(step, weights, groups))
        if groups is None:
            return levels
        joining = _rows_of(np.ones((len(groups), 1), np.float32), groups, groups.max() + 1)
        links = joining.T.tocsr() @ (links @ joining)


def _groups(step: sparse.csr_array, weights: np.ndarray) -> np.ndarray | None:
    """Each node joins the one that it has the strongest link to. None if few are left to join."""
    count = len(weights)
    own = np.arange(count, dtype=np.int32)
    starts, sources = step.indptr[:-1], np.repeat(own, np.diff(step.indptr))
    leaving = np.where(sources == step.indices, 0, step.data)
    # Heavy nodes are less attractive, or they would swallow all around them.
    pull = leaving / np.sqrt(weights)[step.indices]
    strongest = pull == np.maximum.reduceat(pull, starts)[sources]
    partners = own.copy()
    partners[sources[strongest]] = step.indices[strongest]
    partners = np.where(np.maximum.reduceat(leaving, starts) > _LEAST_JOINING_CHANCE, partners, own)
    pairs = _rows_of(np.ones((count, 1)), partners, count)
    found, groups = connected_components(pairs, directed=False)
    return groups if found <= _LEAST_SHRINKING * count else None


def _rows_of(values: np.ndarray, columns: np.ndarray, width: int) -> sparse.csr_array:
    """A matrix with equally many entries in each row."""
    starts = np.arange(0, values.size + 1, values.shape[1], dtype=np.int32)
    return sparse.csr_array((values.ravel(), columns.flatten(), starts), (len(values), width))
