"""Handling a round painter, which two strategies share."""

import numpy as np

from dbstudy.brushing.painter import LEAST_RADIUS, RADIUS_STEP, within_circle
from dbstudy.simulation.hand import AIM
from dbstudy.simulation.percept import Percept
from dbstudy.simulation.person import Person
from dbstudy.simulation.planning import Disc, best_disc

_MOST_DABS = 4


class Painting:
    def __init__(self, person: Person) -> None:
        self._person = person
        self.radius = person.settings.painter_radius

    def resize(self, radius: float) -> None:
        steps = round((radius - self.radius) / RADIUS_STEP)
        self._person.hand.scroll(steps)
        self.radius += steps * RADIUS_STEP

    def aim(self, centre: np.ndarray) -> None:
        self._person.hand.aim(centre, min(AIM, self.radius))

    def best_dab(self, view: Percept, gains: np.ndarray, *, any_size: bool = True) -> Disc:
        """Turning the wheel takes time, so another size must be clearly better."""
        person = self._person
        same = best_disc(view.positions, gains, [self.radius], person.rng)
        if not any_size:
            return same
        radii = person.settings.painter_radius * np.array([1.5, 1, 0.6, 0.3])
        other = best_disc(view.positions, gains, radii.tolist(), person.rng)
        return other if other.gain > 1.4 * same.gain else same

    def hover(self, disc: Disc) -> None:
        self.aim(disc.centre)
        self.resize(max(disc.radius, LEAST_RADIUS + RADIUS_STEP / 2))

    def dab(self, disc: Disc, *, erasing: bool = False) -> None:
        self.hover(disc)
        with self._person.hand.dragging(erasing=erasing):
            pass

    def dab_several(self, view: Percept, gains: np.ndarray, first: Disc, *, erasing: bool) -> None:
        """Go on from the first dab to the next best, while they are nearly as good."""
        gains, disc = gains.copy(), first
        for _ in range(_MOST_DABS):
            self.dab(disc, erasing=erasing)
            gains[within_circle(view.positions, disc.centre, self.radius)] = 0
            disc = self.best_dab(view, gains, any_size=False)
            if disc.gain < max(first.gain / 2, self._person.traits.least_gain):
                return
