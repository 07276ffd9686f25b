"""The two relocations: the transient one around seeds, and the lasting one around a brush."""

import math

import numpy as np

from dbstudy.brushing.lens.boundaries import Lens
from dbstudy.brushing.lens.polygons import (
    area_and_centre,
    compass,
    convex_hull,
    edges_of,
    simplified,
    widened,
    without_twins,
)
from dbstudy.brushing.lens.spreading import spread, sunflower
from dbstudy.brushing.painter import Painter
from dbstudy.brushing.scene import Scene

# A hull grows until each point has a square of this many snippet sizes, so that it can be read.
_ROOM = 0.7
# Shares of the canvas: growth for room stops at the first; a hull is drawn back to the second.
_MOST_GROWN_SHARE = 0.2
_MOST_SHARE = 0.4
_MOST_CORNERS = 24
_SEEDS_SHARE = 0.95
_DIRECTIONS = compass(12)


def around_seeds(
    scene: Scene, painter: Painter, positions: np.ndarray, seeds: np.ndarray
) -> tuple[Lens, np.ndarray]:
    untangles = scene.settings.lens_untangling
    lens = Lens(np.array([painter.position]), painter.radius, 2 * painter.radius, untangles)
    closeness = _closeness(scene, seeds)
    closeness[seeds] = 1.0
    placed = _placed(scene, painter, lens, positions, closeness)
    if not untangles:
        return lens, placed
    # Seeds often lie in a heap. Apart, they can be read before the button is pressed.
    certain = np.flatnonzero(closeness == 1)
    disc = painter.position + _SEEDS_SHARE * painter.radius * _DIRECTIONS
    placed[certain] = sunflower(disc, len(certain)).clip(*bounds_of(scene))
    return lens, placed


def around_brush(
    scene: Scene, painter: Painter, positions: np.ndarray, previous: Lens | None
) -> tuple[Lens, np.ndarray]:
    """Rebuild the lens for the active brush, which must not be empty."""
    members = scene.brushes.members
    closeness = _closeness(scene, members)
    held = positions[members]
    hull = _with_room(scene, painter, _hull(painter, held, previous), len(members))
    # Each corner holds a point, so two that nearly meet would hide each other's.
    hull = without_twins(hull, _ROOM * scene.settings.snippet_size / painter.zoom)
    lens = Lens(hull, 0.0, 2 * painter.radius, scene.settings.lens_untangling)
    spread_out = spread(hull, held, closeness[members])
    closeness[members] = 0.0  # the lens passes over these quickest, and they are placed already
    placed = _placed(scene, painter, lens, positions, closeness)
    placed[members] = spread_out
    return lens, placed


def crowds_canvas(scene: Scene, lens: Lens) -> bool:
    return area_and_centre(lens.core)[0] > _MOST_SHARE * scene.settings.canvas_size**2 + 1


def _closeness(scene: Scene, reference: np.ndarray) -> np.ndarray:
    """Other brushes' points cannot be taken, so they are kept out of the lens."""
    brushes = scene.brushes
    closeness = scene.neighborhood.closeness(reference)
    closeness[(brushes.labels != 0) & (brushes.labels != brushes.active)] = 0.0
    return closeness


def bounds_of(scene: Scene) -> tuple[float, float]:
    margin = scene.settings.snippet_size / 2
    return margin, scene.settings.canvas_size - margin


def _placed(
    scene: Scene, painter: Painter, lens: Lens, positions: np.ndarray, closeness: np.ndarray
) -> np.ndarray:
    clearance = scene.settings.snippet_size / painter.zoom
    return lens.place(positions, closeness, bounds_of(scene), clearance)


def _hull(painter: Painter, held: np.ndarray, previous: Lens | None) -> np.ndarray:
    """Points taken from outside the lens come to the hull; it does not stretch out to them."""
    if previous is None:
        centre = painter.position if painter.down else np.median(held, axis=0)
        previous = Lens(np.array([centre]), painter.radius, 2 * painter.radius)
    near = held[previous.holds(held)]
    return convex_hull(near if len(near) else held[:1])


def _with_room(scene: Scene, painter: Painter, hull: np.ndarray, count: int) -> np.ndarray:
    settings = scene.settings
    area, *centre = area_and_centre(hull)
    largest = _MOST_SHARE * settings.canvas_size**2
    # Only between strokes: a hull that drew back from a held painter would keep feeding it.
    if area > largest and not painter.down:
        return centre + (hull - centre) * math.sqrt(largest / area)
    room = (_ROOM * settings.snippet_size / painter.zoom) ** 2
    needed = min((count - 1) * room, _MOST_GROWN_SHARE * (settings.canvas_size / painter.zoom) ** 2)
    # Cutting corners leaves a grown hull a little short, which must not make it grow again.
    if area >= 0.9 * needed:
        return hull
    # Steiner's formula: widening by d adds perimeter × d + π d² of area.
    perimeter = math.fsum(edges_of(hull)[:, 2])
    distance = (math.sqrt(perimeter**2 + 4 * math.pi * (needed - area)) - perimeter) / (2 * math.pi)
    grown = convex_hull(widened(hull, distance, _DIRECTIONS).clip(*bounds_of(scene)))
    corners = min(count, int(2.5 * math.sqrt(count)), _MOST_CORNERS)
    return simplified(grown, corners, room / 20)
