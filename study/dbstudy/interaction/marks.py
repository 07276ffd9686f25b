"""What to draw for a frame's points: a bounded number of dots, and pictures spread among them."""

from dataclasses import dataclass

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.explore.techniques import ring_of
from dbstudy.explore.work import BRUSH_COUNT
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.column_colors import ColumnColors
from dbstudy.interaction.point_looks import dot_look, stacking_order
from dbstudy.interaction.sampling import Lottery
from dbstudy.interaction.thinning import drawn_points, spaced_points

MOST_DOTS = 40_000
"""More would add little to a view of 600 × 600, and drawing them takes most of a frame."""
CROWD = 800
"""The most pictures that stay readable in one view if every point has one."""
_LEAST_PER_BRUSH = 2000
"""A brush is thinned no further than to this many points in view, and nor is the ring."""
_MOST_PICTURED_SEEDS = 30
_SPACING = 1.3
"""Between the middles of pictures in a crowd, in pictures."""
_CENSUS = 10_000
"""The size of the sample from which the number of points in view is estimated."""

_Bounds = tuple[float, float, float, float]


@dataclass(frozen=True, eq=False)
class Marks:
    """Each array but `pictured` has an entry for each of `rows`."""

    rows: np.ndarray
    """The points to draw, in ascending order."""
    positions: np.ndarray
    """In canvas coordinates."""
    colors: np.ndarray
    """0xRRGGBB."""
    opacity: np.ndarray
    pictured: np.ndarray
    """The places in `rows` of the points that get a picture, in the order of drawing."""
    crowded: bool
    """If so, every mark is a dot, and the pictures are samples, each on a tile of paper."""
    dot_radius: float
    dot_strength: float

    @property
    def picture_opacity(self) -> np.ndarray:
        """Samples are there to be read. The dots between them show the shading."""
        return np.ones(len(self.pictured)) if self.crowded else self.opacity[self.pictured]


class Marker:
    """Makes `Marks`, and gives the same object again for as long as they would look the same."""

    def __init__(self, camera: Camera, lottery: Lottery, snippet_size: float) -> None:
        self.most_dots = MOST_DOTS
        self._camera = camera
        self._lottery = lottery
        self._snippet_size = snippet_size
        self._census = np.sort(lottery.draw(_CENSUS))
        self._tickets = lottery.tickets
        self._tickets_for: object = None
        self._last: Marks | None = None
        self._samples = np.empty(0, dtype=np.int64)
        self._sampled_for: tuple = ((), (), ())

    def marks(
        self, frame: Frame, coloring: ColumnColors, brush: int, pictures: bool, moving: bool
    ) -> Marks:
        """While points are `moving`, those that have a picture keep it and carry it along."""
        rows = self._rows(frame)
        positions = np.asarray(frame.positions, dtype=np.float64).take(rows, axis=0)
        numbers = frame.colors.take(rows)
        colors = coloring.of(rows, numbers, brush)
        opacity = np.clip(frame.opacity.take(rows), 0, 1, dtype=np.float64)
        if coloring.column is not None:
            opacity[:] = 1  # faded, they would not match the legend
        crowded = not pictures or len(rows) > CROWD
        if not pictures:
            pictured = rows[:0]
        elif crowded:
            pictured = self._spread(rows, positions, numbers == brush, moving)
        else:
            pictured = stacking_order(numbers, opacity)
        look = dot_look(len(rows), self._camera.rect.width)
        marks = Marks(rows, positions, colors, opacity, pictured, crowded, *look)
        if self._last is None or not _alike(marks, self._last):
            self._last = marks
        return self._last

    def _bounds(self, margin: float) -> _Bounds:
        """The view, grown by so many pictures on every side."""
        left, top, side, _ = self._camera.view
        margin *= self._snippet_size / self._camera.zoom
        return left - margin, top - margin, left + side + margin, top + side + margin

    def _rows(self, frame: Frame) -> np.ndarray:
        positions = np.ascontiguousarray(frame.positions, dtype=np.float64)
        groups, count = frame.colors.astype(np.int8, copy=False), len(positions)
        bounds, limits = self._bounds(0.5), np.full(BRUSH_COUNT + 1, count, dtype=np.int64)
        if count <= self.most_dots:
            return drawn_points(positions, bounds, self._lottery.tickets, groups, limits)
        census = self._census
        tickets, sampled = self._lottery.tickets.take(census), groups.take(census)
        seen = drawn_points(positions.take(census, axis=0), bounds, tickets, sampled, limits)
        in_view = np.bincount(sampled[seen], minlength=len(limits)) * count / len(census) + 1
        shares = np.maximum(self.most_dots / in_view.sum(), _LEAST_PER_BRUSH / in_view)
        # In coarse steps, so that dots do not twinkle with every change in the estimate.
        limits = (count * 2 ** (np.floor(4 * np.log2(shares.clip(max=1))) / 4)).astype(np.int64)
        return drawn_points(positions, bounds, self._favouring_ring(frame), groups, limits)

    def _favouring_ring(self, frame: Frame) -> np.ndarray:
        ring = ring_of(frame)
        if ring is not self._tickets_for:
            self._tickets, self._tickets_for = self._lottery.tickets.copy(), ring
            if ring is not None:
                self._tickets[self._lottery.draw(_LEAST_PER_BRUSH, ring.points)] = 0
        return self._tickets

    def _spread(
        self, rows: np.ndarray, positions: np.ndarray, in_brush: np.ndarray, moving: bool
    ) -> np.ndarray:
        sampled_for: tuple = (self._camera.view, rows, positions)
        if not (moving or all(map(np.array_equal, sampled_for, self._sampled_for))):
            self._sampled_for = sampled_for
            spacing = _SPACING * self._snippet_size / self._camera.zoom
            tickets = self._lottery.tickets.take(rows)
            self._samples = rows[spaced_points(positions, self._bounds(0), tickets, spacing)]
        places = np.searchsorted(rows, self._samples).clip(max=len(rows) - 1)
        places = places[rows[places] == self._samples]
        if np.count_nonzero(in_brush) > _MOST_PICTURED_SEEDS:
            return places
        return np.concatenate([places[~in_brush[places]], np.flatnonzero(in_brush)])


def _alike(one: Marks, other: Marks) -> bool:
    return all(np.array_equal(value, getattr(other, name)) for name, value in vars(one).items())
