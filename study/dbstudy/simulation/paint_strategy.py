"""The strategy for painting with an MD range."""

import numpy as np

from dbstudy.brushing import Abilities
from dbstudy.simulation.painting import Painting
from dbstudy.simulation.percept import Percept
from dbstudy.simulation.person import Person

_FIXATIONS = 12
# A wrong point that is painted brings its own neighbours, and an erased one takes some along.
# The next caution is tried after a failure.
_CAUTIONS = (6.0, 2.0)
_RANGE_STEPS = 2
_TUNE_EVERY = 3


class PaintStrategy:
    """Paint where the target is pure, set the range by its effect, and erase what crept in."""

    def __init__(self, person: Person, abilities: Abilities) -> None:
        self._person, self._abilities = person, abilities
        self._painting = Painting(person)
        self._attempts = self._failures = 0

    def attempt(self) -> bool:
        person = self._person
        view = person.look(_FIXATIONS)
        caution = _CAUTIONS[self._failures % len(_CAUTIONS)]
        options = []
        for erasing in (False, True) if self._abilities.erases else (False,):
            gains = view.gains(erasing=erasing, caution=caution)
            if erasing and view.frame.painted is not None:
                gains *= np.isin(np.arange(len(gains)), view.frame.painted)
            options.append((self._painting.best_dab(view, gains), gains, erasing))
        disc, gains, erasing = max(options, key=lambda option: option[0].gain)
        if disc.gain >= person.traits.least_gain:
            self._painting.dab_several(view, gains, disc, erasing=erasing)
        before = view.worth(view.selected)
        may_tune = self._abilities.has_range and person.hand.has_pressed
        if may_tune and (self._attempts % _TUNE_EVERY == 0 or self._worth(view) < before):
            self._tune_range(view)
        self._attempts += 1
        helped = self._worth(view) > before
        self._failures += not helped
        return helped

    def _worth(self, view: Percept) -> float:
        self._person.glance()
        return view.worth(self._person.selection())

    def _tune_range(self, view: Percept) -> None:
        hand = self._person.hand
        best = self._worth(view)
        for steps in (_RANGE_STEPS, -_RANGE_STEPS):
            while True:
                shown = self._person.frame().range
                hand.scroll(steps, ctrl=True)
                worth = self._worth(view)
                if worth <= best:
                    break
                best = worth
            # At the end of its travel the range did not change, and there is nothing to take back.
            if shown is None or self._person.frame().range != shown:
                hand.scroll(-steps, ctrl=True)
