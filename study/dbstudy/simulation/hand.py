"""A hand on a mouse: the only way that a simulated participant acts, and its clock."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dbstudy.brushing.events import Event, EventKind
from dbstudy.simulation.traits import Traits

AIM = 8.0
"""The width of the target when a spot is aimed at with care."""
_REPORT_MS = 25.0
_TREMOR_MS = 200.0
# In Fitts's law, 96% of movements end within the target's width: that is 4.133 deviations.
_DEVIATIONS_PER_WIDTH = 4.133
_FINISH_OFFSET, _FINISH_WIDTH = 120.0, 44.0


class Hand:
    def __init__(
        self,
        send: Callable[[Event], None],
        canvas_size: float,
        traits: Traits,
        rng: np.random.Generator,
    ) -> None:
        self.now = 0.0
        self._send, self._canvas_size, self._traits, self._rng = send, canvas_size, traits, rng
        self._finish_button = np.array([canvas_size + _FINISH_OFFSET, canvas_size - _FINISH_WIDTH])
        self.position = self._finish_button
        self.has_pressed = False
        self._held = {"shift": False, "ctrl": False}
        self._down = False
        self._over_canvas = False

    def move(self, target: ArrayLike, width: float) -> None:
        """Aim at a target `width` across: a wider one is reached sooner and less exactly."""
        goal = np.asarray(target, dtype=float)
        bits = math.log2(1 + math.dist(self.position, goal) / width)
        duration = self._traits.fitts_start_ms + self._traits.fitts_ms_per_bit * bits
        end = goal + self._rng.normal(0, width / _DEVIATIONS_PER_WIDTH, 2)
        share = np.linspace(0, 1, math.ceil(duration / _REPORT_MS) + 1)[1:, None]
        minimum_jerk = share**3 * (10 - 15 * share + 6 * share**2)
        self._travel(self.position + (end - self.position) * minimum_jerk, duration)

    def aim(self, spot: np.ndarray, width: float = AIM) -> None:
        """Move to where a stroke is to begin, keeping clear of the canvas's edge."""
        self.move(spot.clip(AIM, self._canvas_size - AIM), width)

    def trace(self, path: np.ndarray, width: float) -> None:
        """Follow a line within a corridor. Fitts's law, chained, makes time length over width."""
        path = np.vstack([self.position, path + self._rng.normal(0, width / 8, path.shape)])
        lengths = np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
        duration = self._traits.fitts_start_ms + self._traits.fitts_ms_per_bit * lengths[-1] / width
        along = np.linspace(0, lengths[-1], math.ceil(duration / _REPORT_MS) + 1)[1:]
        self._travel(
            np.column_stack([np.interp(along, lengths, axis) for axis in path.T]), duration
        )

    def wait(self, duration: float) -> None:
        """A resting hand still trembles."""
        rest, end = self.position, self.now + duration
        while self.now + _TREMOR_MS < end:
            self._travel(rest + self._rng.normal(0, self._traits.tremor_px, (1, 2)), _TREMOR_MS)
        self.now = end

    @contextmanager
    def dragging(self, *, erasing: bool = False) -> Iterator[None]:
        with self._holding("shift", erasing):
            # A press beside the canvas starts nothing, as in the window.
            self._down = self._over_canvas
            if self._down:
                self.has_pressed = True
                self._press("down")
            yield
            if self._down:
                self._press("up")
            self._down = False

    def scroll(self, steps: int, *, ctrl: bool = False) -> None:
        with self._holding("ctrl", ctrl):
            for _ in range(abs(steps)):
                self._press("wheel", math.copysign(1, steps))

    def cancel(self) -> None:
        self._press("cancel")

    def relocate(self) -> None:
        self._press("relocate")

    def click_finish(self) -> None:
        self.move(self._finish_button, _FINISH_WIDTH)
        self.now += self._traits.press_ms

    @contextmanager
    def _holding(self, key: Literal["shift", "ctrl"], wanted: bool) -> Iterator[None]:
        if wanted:
            self._held[key] = True
            self._press("modifiers")
        yield
        if wanted:
            self._held[key] = False
            self._press("modifiers")

    def _press(self, kind: EventKind, amount: float = 0.0) -> None:
        self.now += self._traits.press_ms
        x, y = self.position.tolist()
        self._emit(kind, x, y, amount)

    def _travel(self, points: np.ndarray, duration: float) -> None:
        for x, y in points.tolist():
            self.now += duration / len(points)
            was_over = self._over_canvas
            self._over_canvas = 0 <= x < self._canvas_size and 0 <= y < self._canvas_size
            if self._over_canvas or self._down:
                self._emit("move", x, y)
            elif was_over:
                self._emit("leave", x, y)
        self.position = points[-1]

    def _emit(self, kind: EventKind, x: float, y: float, amount: float = 0.0) -> None:
        # A mouse reports whole pixels.
        shift, ctrl = self._held["shift"], self._held["ctrl"]
        self._send(Event(math.floor(self.now), kind, round(x), round(y), shift, ctrl, amount))
