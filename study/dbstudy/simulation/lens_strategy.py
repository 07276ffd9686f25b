"""The strategy for a lens that brings similar points near."""

import numpy as np
import shapely

from dbstudy.brushing import Frame
from dbstudy.brushing.polygons import compass, widened
from dbstudy.simulation.painting import Painting
from dbstudy.simulation.person import Person
from dbstudy.simulation.view import View

_FIXATIONS = 6
_CORRIDOR = 30.0
_BEARINGS = compass(24)
_SWEEP_WORTHWHILE = 4.0
_SEEDS_LOOK_RIGHT = 0.7


class LensStrategy:
    """Open a lens on the target, sweep round its rim, then pick and erase single points."""

    def __init__(self, person: Person) -> None:
        self._person = person
        self._painting = Painting(person)
        self._wrong_starts: list[np.ndarray] = []
        self._brushing = False

    def attempt(self) -> bool:
        if not self._brushing:
            return self._start()
        person = self._person
        self._wait_until_still()
        frame = person.frame()
        core = _inner_boundary(frame)
        if core is None:
            self._brushing = False
            return False
        distances = shapely.distance(
            shapely.multipoints(core).convex_hull, shapely.points(frame.positions)
        )
        in_lens = distances < 1.9 * self._painting.radius
        view = person.look(_FIXATIONS, in_lens & (frame.colors == 0))
        if not self._sweep(view, core, distances) and not self._touch_up(
            person.look(2 * _FIXATIONS)
        ):
            return False
        return bool((person.glance().colors > 0).sum() != view.selected.sum())

    def _start(self) -> bool:
        """Press only if what the lens gathers looks like the target; else try elsewhere."""
        person, painting = self._person, self._painting
        view = person.look(_FIXATIONS)
        gains = view.gains(caution=2.0)
        for place in self._wrong_starts:
            gains[np.hypot(*(view.positions - place).T) < painting.radius] = -0.1
        spot = painting.best_dab(view, gains, any_size=bool(self._wrong_starts))
        painting.aim(spot.centre)
        painting.resize(spot.radius)
        person.hand.wait(person.settings.pause_ms + person.settings.first_relocation_ms)
        gathered = np.hypot(*(person.frame().positions - person.hand.position).T) < painting.radius
        belief = person.look(2, gathered).belief[gathered]
        last_try = len(self._wrong_starts) + 2 >= person.traits.fruitless_tries
        if belief.size and belief.mean() > (0.5 if last_try else _SEEDS_LOOK_RIGHT):
            with person.hand.dragging():
                self._brushing = True
            painting.resize(person.settings.painter_radius)
            return True
        self._wrong_starts.append(spot.centre)
        # Moving off closes the lens, so that the next look is at the projection again.
        person.hand.move((-_CORRIDOR, spot.centre[1]), _CORRIDOR)
        self._wait_until_still()
        return False

    def _wait_until_still(self) -> None:
        person = self._person
        for _ in range(10):
            before = person.frame().positions
            if np.array_equal(before, person.glance().positions):
                return

    def _sweep(self, view: View, core: np.ndarray, distances: np.ndarray) -> bool:
        """Run along the rim, reaching into the lens only as far as the snippets look right."""
        person, radius = self._person, self._painting.radius
        gains = view.gains(caution=2.0)
        reaches = np.linspace(0.2, 1.7, 11) * radius
        totals = (distances < reaches[:, None]) @ gains
        if totals.max() < _SWEEP_WORTHWHILE:
            return False
        reach = reaches[np.argmax(totals >= 0.8 * totals.max())]
        centre = core.mean(axis=0)
        rim = widened(core, reach, _BEARINGS) - centre
        angles = np.arctan2(_BEARINGS[:, 1], _BEARINGS[:, 0])
        lengths = np.interp(
            angles, np.arctan2(rim[:, 1], rim[:, 0]), np.hypot(*rim.T), period=2 * np.pi
        )
        path = centre + _BEARINGS * np.maximum(lengths - radius, 0)[:, None]
        sectors = ((view.positions - centre) @ _BEARINGS.T).argmax(axis=1)
        arc = _best_arc(np.bincount(sectors, gains * (distances < reach), len(path)))
        self._painting.aim(path[arc[0]])
        with person.hand.dragging():
            person.hand.trace(path[arc], _CORRIDOR)
        return True

    def _touch_up(self, view: View) -> bool:
        painting = self._painting
        add, erase = (painting.best_dab(view, view.gains(erasing=mode)) for mode in (False, True))
        best = max(add, erase, key=lambda disc: disc.gain)
        if best.gain < self._person.traits.least_gain:
            return False
        painting.dab(best, erasing=best is erase)
        return True


def _inner_boundary(frame: Frame) -> np.ndarray | None:
    return next((line.points for line in frame.outlines if line.role == "inner"), None)


def _best_arc(gains: np.ndarray) -> np.ndarray:
    """The run of sectors, round the circle, with the most gain for its length."""
    count = len(gains)
    totals = np.append(0, np.tile(gains - 0.1, 2).cumsum())
    starts, lengths = np.arange(count)[:, None], np.arange(1, count + 1)
    start, extra = np.unravel_index(
        (totals[starts + lengths] - totals[starts]).argmax(), (count, count)
    )
    return np.arange(start, start + extra + 1) % count
