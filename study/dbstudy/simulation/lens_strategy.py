"""The strategy for a lens that brings similar points near."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from dbstudy.brushing import Abilities
from dbstudy.brushing.frame import rim_of
from dbstudy.brushing.lens.polygons import compass, edges_of, widened
from dbstudy.simulation.painting import Painting
from dbstudy.simulation.percept import Percept, beyond_rim
from dbstudy.simulation.person import Person
from dbstudy.simulation.planning import Disc
from dbstudy.simulation.shape_strategies import BoxStrategy

_FIXATIONS = 4
_CORRIDOR = 40.0
_BEARINGS = compass(24)
_SEEDS_LOOK_RIGHT = 0.7
# A wrong point in the brush draws more of its kind near.
_CAUTION = 2.5
# A sweep takes longer than a click, and must bring more.
_SWEEP_COST = 1.5


@dataclass(frozen=True)
class _Sweep:
    gain: float
    path: np.ndarray
    erasing: bool


class _BoxesInLens(BoxStrategy):
    cautions = (_CAUTION, 1.0, 2 * _CAUTION)


class LensStrategy:
    """Open a lens on the target, then sweep along its rim or click, to add and to erase."""

    def __init__(self, person: Person, abilities: Abilities) -> None:
        self._person, self._paced = person, abilities.paced
        self._boxes = None if abilities.paints else _BoxesInLens(person, abilities)
        self._painting = Painting(person)
        self._wrong_starts: list[np.ndarray] = []
        self._brushing = False

    def attempt(self) -> bool:
        if not self._brushing:
            return self._start()
        person = self._person
        self._wait_until_still()
        frame = person.frame()
        if rim_of(frame) is None:
            self._brushing = False
            return False
        # What lies nearest the rim, on either side, is what a stroke would meet first.
        view = person.look(_FIXATIONS, np.exp(-abs(beyond_rim(frame)) / self._painting.radius))
        if not (self._stroke(view) or self._stroke(person.look(2 * _FIXATIONS))):
            return False
        self._ask_for_relocation()
        return bool((person.frame().colors > 0).sum() != view.selected.sum())

    def _start(self) -> bool:
        """Press only if what the lens gathers looks like the target; else try elsewhere."""
        person, painting = self._person, self._painting
        spot = self._find_start(person.look(_FIXATIONS))
        painting.hover(spot)
        self._ask_for_relocation()
        pause = 0 if self._paced else person.settings.pause_ms
        person.hand.wait(pause + person.settings.first_relocation_ms)
        gathered = np.hypot(*(person.frame().positions - person.hand.position).T) < painting.radius
        belief = person.look(2, gathered).belief[gathered]
        last_try = len(self._wrong_starts) + 2 >= person.traits.fruitless_tries
        if belief.size and belief.mean() > (0.5 if last_try else _SEEDS_LOOK_RIGHT):
            with person.hand.dragging():
                self._brushing = True
            painting.resize(person.settings.painter_radius)
            self._ask_for_relocation()
            return True
        self._wrong_starts.append(spot.centre)
        # Moving off closes the lens, so that the next look is at the projection again.
        person.hand.move((-_CORRIDOR, spot.centre[1]), _CORRIDOR)
        self._wait_until_still()
        return False

    def _find_start(self, view: Percept) -> Disc:
        """The most promising spot that has not been tried; among dots, a mark."""
        person, painting, tries = self._person, self._painting, len(self._wrong_starts)
        if person.task.start is not None and not tries:
            return Disc(1.0, person.task.start, painting.radius)
        if len(person.task.marked):
            marks = view.positions[person.task.marked]
            central_first = np.argsort(cdist(marks, marks).sum(axis=1), kind="stable")
            radius = person.settings.painter_radius / (2 + tries // len(marks))
            return Disc(1.0, marks[central_first[tries % len(marks)]], radius)
        gains = view.gains(caution=_CAUTION)
        for place in self._wrong_starts:
            gains[np.hypot(*(view.positions - place).T) < painting.radius] = -0.1
        return painting.best_dab(view, gains, any_size=bool(tries))

    def _ask_for_relocation(self) -> None:
        if self._paced:
            self._person.hand.relocate()

    def _wait_until_still(self) -> None:
        person = self._person
        for _ in range(10):
            before = person.frame().positions
            if np.array_equal(before, person.glance().positions):
                return

    def _stroke(self, view: Percept) -> bool:
        if self._boxes:
            return self._boxes.stroke(view)
        person, painting = self._person, self._painting
        adding, erasing = view.gains(caution=_CAUTION), view.gains(erasing=True)
        sweep = max(
            self._best_sweep(view, adding, erasing=False),
            self._best_sweep(view, erasing, erasing=True),
            key=lambda sweep: sweep.gain,
        )
        # Resizing the painter resizes the lens, which is harmless only to an eraser.
        add, erase = (
            painting.best_dab(view, adding, any_size=False),
            painting.best_dab(view, erasing),
        )
        dab = max(add, erase, key=lambda disc: disc.gain)
        if sweep.gain > _SWEEP_COST * max(dab.gain, person.traits.least_gain):
            painting.aim(sweep.path[0])
            with person.hand.dragging(erasing=sweep.erasing):
                person.hand.trace(sweep.path, _CORRIDOR)
            if not self._paced:
                # The lens may still owe a move for the end of the sweep.
                person.hand.wait(person.settings.relocation_interval_ms / 3)
        elif dab.gain >= person.traits.least_gain:
            painting.dab(dab, erasing=dab is erase)
            painting.resize(person.settings.painter_radius)
        else:
            return False
        return True

    def _best_sweep(self, view: Percept, gains: np.ndarray, *, erasing: bool) -> _Sweep:
        """Run along the rim, reaching across it only as far as the snippets look right."""
        radius, rim = self._painting.radius, rim_of(view.frame)
        if rim is None:
            return _Sweep(0.0, view.positions[:0], erasing)
        side = -1 if erasing else 1
        across = side * view.across
        reaches = np.linspace(0.2, 1.4, 7) * radius
        # The hand strays, so losses a little farther out count as well.
        totals = (across - (gains < 0) * _CORRIDOR / 8 < reaches[:, None]) @ gains
        reach = reaches[np.argmax(totals >= 0.8 * totals.max())]
        centre = rim.mean(axis=0)
        sectors = ((view.positions - centre) @ _BEARINGS.T).argmax(axis=1)
        sector_gains = np.bincount(sectors, gains * (across < reach), len(_BEARINGS))
        arc = _best_arc(sector_gains)
        lengths = _lengths(widened(rim, radius, _BEARINGS) - centre)
        lengths += side * (reach - radius) - radius
        path = centre + _BEARINGS * np.maximum(lengths, 0)[:, None]
        return _Sweep(min(sector_gains[arc].sum(), totals.max()), path[arc], erasing)


def _lengths(polygon: np.ndarray) -> np.ndarray:
    """How far a convex polygon around the origin extends along each bearing."""
    normals = edges_of(polygon)[:, :2]
    return 1 / (_BEARINGS @ normals.T / (normals * polygon).sum(axis=1)).max(axis=1)


def _best_arc(gains: np.ndarray) -> np.ndarray:
    """The run of sectors, round the circle, with the most gain for its length."""
    count = len(gains)
    totals = np.append(0, np.tile(gains - 0.1, 2).cumsum())
    starts, lengths = np.arange(count)[:, None], np.arange(1, count + 1)
    worth = totals[starts + lengths] - totals[starts]
    start, extra = np.unravel_index(worth.argmax(), worth.shape)
    return np.arange(start, start + extra + 1) % count
