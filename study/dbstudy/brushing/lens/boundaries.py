"""The lens: its two boundaries, and where it puts each point by closeness."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numba import njit

from dbstudy.brushing.frame import Outline
from dbstudy.brushing.lens.polygons import area_and_centre, compass, depths, edges_of, widened
from dbstudy.brushing.lens.spreading import GOLDEN

_ROUND = compass(64)
_BEARINGS = compass(97)
# Turns to try when a point's own direction leaves the canvas: none, then ever wider to each side.
_TURNS = compass(24)[[0, *(side * step for step in range(1, 13) for side in (1, -1))]]
# A ring has no room to show more points than this apart. The gap is in clearances.
_MOST_FANNED = 500
_FANNED_GAP = 0.65
_SIDESTEPS = np.array([0, *(side * step for step in range(1, 6) for side in (1, -1))], dtype=float)


@dataclass(frozen=True)
class Lens:
    """The inner boundary is `inner` away from the convex polygon `core`; the outer, `width` more.

    The transient lens has one point as its core; a brush's has its hull, and `inner` is 0.
    """

    core: np.ndarray
    inner: float
    width: float
    untangles: bool = True

    @cached_property
    def outlines(self) -> tuple[Outline, Outline]:
        inner = widened(self.core, self.inner, _ROUND) if self.inner else self.core
        outer = widened(self.core, self.inner + self.width, _ROUND)
        return Outline("inner", inner), Outline("outer", outer)

    def inside(self, points: np.ndarray) -> np.ndarray:
        """The indices of the points inside the inner boundary."""
        return np.flatnonzero(depths(points, self.outlines[0].points) >= 0)

    def holds(self, points: np.ndarray) -> np.ndarray:
        """Whether each point is inside the outer boundary."""
        return depths(points, self.outlines[1].points) >= 0

    def place(
        self,
        positions: np.ndarray,
        closeness: np.ndarray,
        bounds: tuple[float, float],
        clearance: float,
    ) -> np.ndarray:
        """Move points along their direction from the centre, keeping x and y within `bounds`.

        Closeness 1 goes inside the inner boundary, and 0 about `clearance` beyond the outer one
        unless it is outside already. The rest go `width` × (1 − closeness) from the inner one,
        and, if it `untangles`, step aside at that distance where they would hide each other.
        """
        _, x, y = area_and_centre(self.core)
        sizes = (float(self.inner), float(self.width), float(clearance))
        core = self.core - (x, y)
        placed = _place(positions, closeness, core, (x, y), sizes, bounds)
        uncertain = np.flatnonzero((closeness > 0) & (closeness < 1))
        if self.untangles and len(uncertain) <= _MOST_FANNED:
            uncertain = uncertain[np.argsort(-closeness[uncertain], kind="stable")]
            offsets = self.inner + self.width * (1 - closeness[uncertain])
            gap = _FANNED_GAP * clearance
            placed[uncertain] = _fanned(placed[uncertain], offsets, core, (x, y), gap, bounds)
        return placed


@njit(cache=True, nogil=True, error_model="numpy")
def _place(
    positions: np.ndarray,
    closeness: np.ndarray,
    core: np.ndarray,
    centre: tuple[float, float],
    sizes: tuple[float, float, float],
    bounds: tuple[float, float],
) -> np.ndarray:
    inner, width, clearance = sizes
    edges = edges_of(core)
    extent = np.sqrt((core[:, 0] ** 2 + core[:, 1] ** 2).max()) + inner + width
    placed = positions.copy()
    for i in range(len(positions)):
        x, y = positions[i, 0] - centre[0], positions[i, 1] - centre[1]
        distance = np.sqrt(x * x + y * y)
        if closeness[i] == 0 and distance > extent:
            continue
        if distance > 1e-9:
            x, y = x / distance, y / distance
        else:
            x, y = _BEARINGS[i * 37 % len(_BEARINGS)]
        # A fixed share per point keeps those with one destination from piling up.
        scatter = (i + 1) * GOLDEN % 1
        if closeness[i] == 1:
            rim = _exit(core, edges, x, y, inner)
            inset = min(clearance / 4, rim / 4)
            if distance > rim - inset:
                # They wait at the edge, where the painter passes.
                depth = rim - inset * (1 + scatter)
                placed[i, 0] = min(max(centre[0] + x * depth, bounds[0]), bounds[1])
                placed[i, 1] = min(max(centre[1] + y * depth, bounds[0]), bounds[1])
            continue
        offset = inner + width * (1 - closeness[i])
        if closeness[i] == 0:
            if distance > _exit(core, edges, x, y, offset):
                continue
            offset += clearance * (0.5 + scatter)
        placed[i, 0], placed[i, 1] = _on_canvas(core, edges, centre, x, y, offset, bounds)
    return placed


@njit(cache=True, nogil=True, error_model="numpy")
def _fanned(
    spots: np.ndarray,
    offsets: np.ndarray,
    core: np.ndarray,
    centre: tuple[float, float],
    gap: float,
    bounds: tuple[float, float],
) -> np.ndarray:
    """Each point takes the first sidestep that is `gap` clear of the earlier points, if any is."""
    edges = edges_of(core)
    for i in range(len(spots)):
        x, y = spots[i, 0] - centre[0], spots[i, 1] - centre[1]
        slope = gap / max(np.sqrt(x * x + y * y), gap)
        for step in _SIDESTEPS:
            spot_x, spot_y = spots[i, 0], spots[i, 1]
            if step:
                aside_x, aside_y = x - y * slope * step, y + x * slope * step
                length = np.sqrt(aside_x * aside_x + aside_y * aside_y)
                scale = _exit(core, edges, aside_x / length, aside_y / length, offsets[i]) / length
                spot_x, spot_y = centre[0] + aside_x * scale, centre[1] + aside_y * scale
            crowding = 0
            for j in range(i):
                crowding += (spots[j, 0] - spot_x) ** 2 + (spots[j, 1] - spot_y) ** 2 < gap * gap
            on_canvas = bounds[0] <= spot_x <= bounds[1] and bounds[0] <= spot_y <= bounds[1]
            if on_canvas and not crowding:
                spots[i, 0], spots[i, 1] = spot_x, spot_y
                break
    return spots


@njit(cache=True, nogil=True, error_model="numpy")
def _on_canvas(
    core: np.ndarray,
    edges: np.ndarray,
    centre: tuple[float, float],
    x: float,
    y: float,
    offset: float,
    bounds: tuple[float, float],
) -> tuple[float, float]:
    """The spot at `offset` from the core that is on the canvas and nearest the direction (x, y)."""
    low, high = bounds
    for turn in range(len(_TURNS)):
        cos, sin = _TURNS[turn, 0], _TURNS[turn, 1]
        along_x, along_y = x * cos - y * sin, x * sin + y * cos
        distance = _exit(core, edges, along_x, along_y, offset)
        spot_x, spot_y = centre[0] + along_x * distance, centre[1] + along_y * distance
        if low <= spot_x <= high and low <= spot_y <= high:
            return spot_x, spot_y
    distance = _exit(core, edges, x, y, offset)
    spot_x, spot_y = centre[0] + x * distance, centre[1] + y * distance
    return min(max(spot_x, low), high), min(max(spot_y, low), high)


@njit(cache=True, nogil=True, error_model="numpy")
def _exit(core: np.ndarray, edges: np.ndarray, x: float, y: float, offset: float) -> float:
    """How far the ray from the origin along the unit vector (x, y) goes to be `offset` outside."""
    farthest = 0.0
    for i in range(len(core)):
        corner_x, corner_y = core[i, 0], core[i, 1]
        aside = x * corner_y - y * corner_x
        if abs(aside) <= offset:
            ahead = x * corner_x + y * corner_y
            farthest = max(farthest, ahead + np.sqrt(offset * offset - aside * aside))
        normal_x, normal_y, length = edges[i, 0], edges[i, 1], edges[i, 2]
        facing = x * normal_x + y * normal_y
        if facing > 1e-12:
            # Where the shifted edge's two ends lie to either side of the ray, it is the exit.
            start_aside = aside + offset * (x * normal_y - y * normal_x)
            if start_aside <= 1e-9 and start_aside + length * facing >= -1e-9:
                return (corner_x * normal_x + corner_y * normal_y + offset) / facing
    return farthest
