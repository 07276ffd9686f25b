"""Strategies for the gestures that preview a shape until the button is released."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from dbstudy.brushing import Abilities
from dbstudy.brushing.lens.polygons import compass, convex_hull, widened
from dbstudy.simulation.hand import AIM
from dbstudy.simulation.percept import Percept
from dbstudy.simulation.person import Person
from dbstudy.simulation.planning import best_box, best_disc

_FIXATIONS = 6
_CIRCLE_RADII = (6, 10, 16, 24, 34, 48, 66, 90, 120, 160)

Plan = tuple[float, Callable[[], None]]


class ShapeStrategy(ABC):
    """Draw the most promising shape, adding or erasing, and cancel it if the preview is poor."""

    cautions: tuple[float, ...]
    """How heavily to count a wrong point inside the shape; the next is tried after a failure."""
    cares_without_eraser: tuple[float, ...] = (2.0, 1.0)
    """A mistake then stays, and counts so many times more. Each failure lowers the standard."""

    def __init__(self, person: Person, abilities: Abilities) -> None:
        self.person, self._erases = person, abilities.erases
        self._failures = 0

    def attempt(self) -> bool:
        return self.stroke(self.person.look(_FIXATIONS))

    def stroke(self, view: Percept) -> bool:
        caution = self.cautions[self._failures % len(self.cautions)]
        plans = [self.plan(view, caution * self._care, erasing=False)]
        if self._erases and view.selected.any():
            plans.append(self.plan(view, 1.0, erasing=True))
        gain, draw = max(plans, key=lambda plan: plan[0])
        before = view.worth(view.selected)
        if gain >= self.person.traits.least_gain:
            draw()
        helped = view.worth(self.person.selection()) > before
        self._failures += not helped
        return helped

    @property
    def _care(self) -> float:
        cares = (1.0,) if self._erases else self.cares_without_eraser
        return cares[min(self._failures, len(cares) - 1)]

    @abstractmethod
    def plan(self, view: Percept, caution: float, *, erasing: bool) -> Plan:
        """The best shape's gain, and the action that draws it."""

    def _preview_gain(self, view: Percept) -> float:
        previewed = self.person.glance().colors > 0
        return view.worth(previewed, self._care) - view.worth(view.selected, self._care)

    def _drag(self, view: Percept, start: np.ndarray, ends: np.ndarray, *, erasing: bool) -> None:
        """Watch the preview at each end, then go back to the best one."""
        hand = self.person.hand
        hand.aim(start)
        with hand.dragging(erasing=erasing):
            gains = []
            for end in ends:
                hand.move(end, AIM)
                gains.append(self._preview_gain(view))
            gain, best = gains[-1], max(gains)
            for _ in range(3):
                if best <= 0 or gain >= 0.8 * best:
                    break
                hand.move(ends[np.argmax(gains)], AIM / 2)
                gain = self._preview_gain(view)
            if gain <= 0:
                hand.cancel()


class BoxStrategy(ShapeStrategy):
    # One wrong point can stretch the MD box a long way, so a failure calls for more care.
    cautions: tuple[float, ...] = (1.0, 2.0, 5.0)
    cares_without_eraser = (4.0, 2.0, 1.0)

    def plan(self, view: Percept, caution: float, *, erasing: bool) -> Plan:
        gains = view.gains(erasing=erasing, caution=caution)
        box = best_box(view.positions, gains, self.person.rng)
        shares = [1.0] if erasing or box.gain < 5 else [0.7, 0.85, 1.0, 1.15]
        ends = box.start + np.outer(shares, box.end - box.start)
        return box.gain, lambda: self._drag(view, box.start, ends, erasing=erasing)


class CircleStrategy(ShapeStrategy):
    # The MD ball leaves many wrong points out, so a bold circle is worth a try.
    cautions = (0.5, 1.0)

    def plan(self, view: Percept, caution: float, *, erasing: bool) -> Plan:
        gains = view.gains(erasing=erasing, caution=caution)
        rng = self.person.rng
        disc = best_disc(view.positions, gains, _CIRCLE_RADII, rng, on_a_point=not erasing)
        shares = [1.0] if erasing else np.linspace(0.7, 1.3, 3 if disc.gain < 5 else 7)
        ends = disc.centre + np.outer(shares, (disc.radius, 0))
        return disc.gain, lambda: self._drag(view, disc.centre, ends, erasing=erasing)


class LassoStrategy(ShapeStrategy):
    cautions = (1.0, 0.5, 2.0)

    def plan(self, view: Percept, caution: float, *, erasing: bool) -> Plan:
        gains = view.gains(erasing=erasing, caution=caution)
        disc = best_disc(view.positions, gains, _CIRCLE_RADII, self.person.rng)
        wanted = (np.hypot(*(view.positions - disc.centre).T) <= disc.radius) & (gains > 0)
        return disc.gain, lambda: self._encircle(view, view.positions[wanted], erasing=erasing)

    def _encircle(self, view: Percept, points: np.ndarray, *, erasing: bool) -> None:
        hand = self.person.hand
        loop = widened(convex_hull(points), AIM, compass(6))
        hand.aim(loop[0])
        with hand.dragging(erasing=erasing):
            hand.trace(np.roll(loop, -1, axis=0), 2 * AIM)
            if self._preview_gain(view) <= 0:
                hand.cancel()
