"""The round painter: where it is, how large, and what it covers."""

import numpy as np
from numba import njit

from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Outline
from dbstudy.brushing.settings import Settings

Point = tuple[float, float]

LEAST_RADIUS = 3.0
RADIUS_STEP = 3.0


class Painter:
    """A disc that follows the pointer, and that the wheel resizes.

    `down` says whether a stroke is under way, and `erasing` whether Shift was held as it began.

    Args:
        settings: The scene's, for the radius at the start.

    Example:
        >>> painter = Painter(Settings())
        >>> painter.follow(Event(0, "down", 100, 100))
        >>> painter.swept(np.array([[110.0, 100.0], [400.0, 400.0]]))
        array([0])
    """

    def __init__(self, settings: Settings) -> None:
        self.position: Point = (0.0, 0.0)
        self.previous: Point = self.position
        self.present = False
        self.down = False
        self.erasing = False
        self.zoom = 1.0
        self._screen_radius = settings.painter_radius
        self._most_radius = max(settings.painter_radius, settings.canvas_size / 5)

    @property
    def radius(self) -> float:
        return self._screen_radius / self.zoom

    @property
    def pointer(self) -> Point | None:
        """Where to look for seeds: nowhere while it is off the canvas or erases."""
        return self.position if self.present and not self.erasing else None

    def follow(self, event: Event) -> None:
        """Call this first, with every event."""
        self.previous = self.position
        if not self.down:
            self.erasing = event.shift
        match event.kind:
            case "move" | "down" | "up":
                self.position = (float(event.x), float(event.y))
                self.present = True
                if event.kind == "down":
                    self.previous = self.position
                    self.down = True
                elif event.kind == "up":
                    self.down = False
            case "leave":
                self.present = self.down
            case "wheel" if not event.ctrl:
                radius = self._screen_radius + RADIUS_STEP * event.amount
                self._screen_radius = min(max(radius, LEAST_RADIUS), self._most_radius)
            case "zoom" if event.amount > 0:
                self.zoom = event.amount

    def covered(self, positions: np.ndarray) -> np.ndarray:
        """The indices of the positions that lie under it now."""
        if not self.present:
            return np.empty(0, dtype=np.int64)
        return within_circle(positions, self.position, self.radius)

    def swept(self, positions: np.ndarray) -> np.ndarray:
        """What the last movement passed over, so that a fast stroke leaves no gaps."""
        return near_segment(positions, self.previous, self.position, self.radius)

    def outlines(self) -> tuple[Outline, ...]:
        """Its circle, for the frame."""
        if not self.present:
            return ()
        return (
            Outline.circle("eraser" if self.erasing else "painter", *self.position, self.radius),
        )


def within_box(positions: np.ndarray, start: Point, end: Point) -> np.ndarray:
    """The indices of the points in the box with these opposite corners."""
    (left, top), (right, bottom) = np.minimum(start, end), np.maximum(start, end)
    x, y = positions.T
    return np.flatnonzero((left <= x) & (x <= right) & (top <= y) & (y <= bottom))


def within_circle(positions: np.ndarray, centre: Point | np.ndarray, radius: float) -> np.ndarray:
    """The indices of the points within `radius` of `centre`."""
    point = (float(centre[0]), float(centre[1]))  # other types would be compiled anew
    return near_segment(positions, point, point, float(radius))


@njit(cache=True, nogil=True)
def near_segment(positions: np.ndarray, start: Point, end: Point, radius: float) -> np.ndarray:
    """The indices of the points within `radius` of the segment from `start` to `end`."""
    along_x, along_y = end[0] - start[0], end[1] - start[1]
    length_squared = along_x * along_x + along_y * along_y
    inverse = 1.0 / length_squared if length_squared > 1e-12 else 0.0
    found = np.empty(len(positions), dtype=np.int64)
    count = 0
    for i in range(len(positions)):
        x, y = positions[i, 0] - start[0], positions[i, 1] - start[1]
        share = min(max((x * along_x + y * along_y) * inverse, 0.0), 1.0)
        x, y = x - share * along_x, y - share * along_y
        found[count] = i
        count += x * x + y * y <= radius * radius
    return found[:count].copy()
