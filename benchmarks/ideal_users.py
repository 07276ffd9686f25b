"""Simulated analysts who know every point's class, and so the best that a tool allows them."""

from collections.abc import Callable

import numpy as np
from scipy import ndimage, sparse

from dbstudy.brushing import Event, Neighborhood, Scene, Settings
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.brushing.techniques.reach import ReachBrushing

TAKES = 5
_START_POINTS = 5
_LASSO_CELL_PX = 10
_WALK_STEPS, _WALK_NEIGHBORS = 40, 15

Measure = Callable[[np.ndarray], np.ndarray]
"""From the members to a value for each point; those above 0 are in the ring."""


def starts(neighbors: np.ndarray, wanted: np.ndarray, count: int, seed: int) -> list[np.ndarray]:
    """Each is a random point of the class and its four nearest, which are of the class too."""
    groups = np.column_stack([np.arange(len(neighbors)), neighbors[:, : _START_POINTS - 1]])
    pure = groups[wanted[groups].all(axis=1)]
    return list(np.random.default_rng(seed).choice(pure, count, replace=False))


def f1_with_reach_lens(neighborhood: Neighborhood, wanted: np.ndarray, start: np.ndarray) -> float:
    """The explorer's own lens, at its default reach."""
    scene = Scene(neighborhood, fit_to_canvas(neighborhood.data[:, :2], Settings()))
    lens = ReachBrushing(scene)
    scene.brushes.add(start)
    lens.handle(Event(0, "layout"))
    for _ in range(TAKES):
        lens.take(int(_f1_by_depth(wanted, scene.brushes.members, lens.ring.points).argmax()), 0)
    return _f1(wanted, scene.brushes.labels != 0)


def f1_with_measure(measure: Measure, wanted: np.ndarray, start: np.ndarray) -> float:
    """A ring of all the points that the measure reaches. Equal values are taken together."""
    members = start
    for _ in range(TAKES):
        values = measure(members)
        values[members] = 0
        ring = np.argsort(-values, kind="stable")[: np.count_nonzero(values)]
        depths = np.flatnonzero(np.diff(values[ring], prepend=np.inf, append=0))
        best = depths[_f1_by_depth(wanted, members, ring)[depths].argmax()]
        members = np.append(members, ring[:best])
    return _f1(wanted, np.isin(np.arange(len(wanted)), members))


def plain_walk(neighbors: np.ndarray) -> Measure:
    """The summed steps of a 40-step walk on the symmetric 15-neighbour graph."""
    count = len(neighbors)
    ends = (np.repeat(np.arange(count), _WALK_NEIGHBORS), neighbors[:, :_WALK_NEIGHBORS].ravel())
    links = sparse.csr_array((np.ones(len(ends[0])), ends), (count, count))
    links = links.maximum(links.T)
    step = sparse.diags_array(1 / links.sum(axis=1)) @ links

    def measure(members: np.ndarray) -> np.ndarray:
        chances, total = np.bincount(members, minlength=count), np.zeros(count)
        for _ in range(_WALK_STEPS):
            chances = step @ chances
            total += chances
        return total

    return measure


def f1_with_lassos(projection: np.ndarray, wanted: np.ndarray, lassos: int) -> float:
    """A lasso encloses any connected set of the canvas's 10-pixel cells that has no holes.

    Those tried are the regions in which the class has more than some share of the points.
    """
    x, y = (fit_to_canvas(projection, Settings()) // _LASSO_CELL_PX).astype(int).T
    held, hits = np.zeros((2, x.max() + 1, y.max() + 1))
    np.add.at(held, (x, y), 1)
    np.add.at(hits, (x, y), wanted)
    best = 0.0
    for share in np.linspace(0.1, 0.9, 17):
        regions, count = ndimage.label(hits > share * held, np.ones((3, 3)))
        largest = 1 + np.argsort(-ndimage.sum_labels(hits, regions, range(1, count + 1)))
        enclosed = np.zeros(held.shape, dtype=bool)
        for region in largest[:lassos]:
            enclosed |= ndimage.binary_fill_holes(regions == region)
            best = max(best, _f1(wanted, enclosed[x, y]))
    return best


def _f1_by_depth(wanted: np.ndarray, members: np.ndarray, ring: np.ndarray) -> np.ndarray:
    """After taking none of the ring, one point, two, and so on."""
    hits = wanted[members].sum() + np.append(0, np.cumsum(wanted[ring]))
    return 2 * hits / (wanted.sum() + len(members) + np.arange(len(ring) + 1))


def _f1(wanted: np.ndarray, selected: np.ndarray) -> float:
    return float(2 * (wanted & selected).sum() / (wanted.sum() + selected.sum()))
