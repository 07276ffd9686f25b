"""The reach lens: the brush in a disc, and around it a ring of points in the order of reach."""

import math
from dataclasses import dataclass

import numpy as np

from dbstudy.brushing.lens.boundaries import Lens
from dbstudy.brushing.lens.relocation import bounds_of
from dbstudy.brushing.lens.spreading import GOLDEN
from dbstudy.brushing.scene import Scene

# Each point gets a square of this many snippet sizes, until the lens is as large as it may be.
_ROOM = 1.3
# Shares of the canvas's side.
_MOST_INNER, _MOST_OUTER = 0.13, 0.39
# Other points make way up to this many of the lens's radii from its centre.
_YIELDING = 2.5


@dataclass(frozen=True, eq=False)
class Ring:
    """A lens and what it holds. Its arrays are for reading only."""

    lens: Lens
    members: np.ndarray
    """The brush's points, from its core to its rim."""
    points: np.ndarray
    """The ring's points, the highest reach first."""
    depths: np.ndarray
    """For each of `points`, rising from 0 at the inner boundary to 1 at the outer."""
    reach: np.ndarray
    """For each of `points`."""
    positions: np.ndarray
    """Of all the scene's points."""
    margin: float
    """The width of the empty band around the lens."""

    def count_to(self, depth: float) -> int:
        """How many of `points` lie at this depth or nearer the brush."""
        return int(np.searchsorted(self.depths, depth, side="right"))

    def depth_at(self, position: tuple[float, float]) -> float | None:
        """None off the ring. The margin counts as depth 1, so that all of it is easily taken."""
        beyond = math.dist(position, self.lens.core[0]) - self.lens.inner
        if not self.points.size or not 0 <= beyond <= self.lens.width + self.margin:
            return None
        return min(beyond / self.lens.width, 1.0)


def ring_around(
    scene: Scene,
    members: np.ndarray,
    reach: np.ndarray,
    most_points: int,
    near: np.ndarray,
    zoom: float,
) -> Ring:
    """Open a lens as close to `near` as fits. It reads nothing of the scene that can change."""
    members = members[np.argsort(-reach[members], kind="stable")]
    points = _most_reached(reach, members, most_points)
    settings, (low, high) = scene.settings, bounds_of(scene)
    side, margin = settings.canvas_size / zoom, settings.snippet_size / zoom
    room, least = (_ROOM * margin) ** 2 / math.pi, settings.painter_radius / zoom
    inner = min(max(math.sqrt(len(members) * room) + margin / 2, least), _MOST_INNER * side)
    outer = max(math.sqrt(inner**2 + len(points) * room), inner + 2 * least)
    outer = min(outer, _MOST_OUTER * side)
    margin = min(margin, inner / 2, ((high - low) / 2 - outer) / 2)
    centre = np.clip(near, low + outer + 2 * margin, high - outer - 2 * margin)

    positions = _making_way(scene.layout, centre, outer + margin, (low, high))
    home = scene.layout[members].mean(axis=0)
    positions[members] = centre + _in_order(scene.layout[members] - home, 0, inner - margin / 2)
    positions[points] = centre + _in_order(scene.layout[points] - home, inner, outer)
    depths = (_radii(len(points), inner, outer) - inner) / (outer - inner)
    lens = Lens(centre[None], inner, outer - inner)
    return Ring(lens, members, points, depths, reach[points], positions, margin)


def _most_reached(reach: np.ndarray, members: np.ndarray, count: int) -> np.ndarray:
    others = reach.copy()
    others[members] = 0.0
    least = np.partition(others, -count)[-count] if count < len(others) else 0.0
    points = np.flatnonzero((others >= least) & (others > 0))
    return points[np.argsort(-others[points], kind="stable")[:count]]


def _radii(count: int, inner: float, outer: float) -> np.ndarray:
    """Each point has the same area, so that no depth is more crowded than another."""
    return np.sqrt(inner**2 + (np.arange(count) + 0.5) / max(count, 1) * (outer**2 - inner**2))


def _in_order(offsets: np.ndarray, inner: float, outer: float) -> np.ndarray:
    """Places from `inner` out to `outer`. Points of like depth go round in their offsets' order.

    That keeps the layout's neighbours together, so that a stray kind gathers in one sector.
    """
    count = len(offsets)
    if not count:
        return offsets
    radii = _radii(count, inner, outer)
    spacing = math.sqrt(math.pi * (outer**2 - inner**2) / count)
    bands = ((radii - inner) / spacing).astype(np.int64)
    directions = offsets[:, 0] + 1j * offsets[:, 1]
    usual = np.angle(directions.sum())
    order = np.argsort(8 * bands + np.angle(directions * np.exp(-1j * usual)), kind="stable")
    places = np.arange(count) - np.searchsorted(bands, bands) + (bands + 1) * GOLDEN % 1
    angles = np.empty(count)
    angles[order] = usual + 2 * np.pi * (places / np.bincount(bands)[bands] - 0.5)
    return radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _making_way(
    layout: np.ndarray, centre: np.ndarray, radius: float, bounds: tuple[float, float]
) -> np.ndarray:
    """Squeeze the layout out of a disc, evenly, so that its clusters can still be told apart."""
    x, y = layout[:, 0] - centre[0], layout[:, 1] - centre[1]
    x[(x == 0) & (y == 0)] = 1e-6
    distances = np.sqrt(x * x + y * y)
    # How far along its way to the canvas's edge, or to where nothing moves, each point lies.
    shares = distances / (_YIELDING * radius)
    for offsets, middle in zip((x, y), centre, strict=True):
        for bound in bounds:
            np.maximum(shares, offsets / (bound - middle), out=shares)
    stretch = np.sqrt(1 + radius**2 * np.maximum(1 - shares**2, 0) / distances**2) - 1
    return layout + np.column_stack([x * stretch, y * stretch])
