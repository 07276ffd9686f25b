"""What a participant is asked to select, and how they can tell it."""

from dataclasses import dataclass, field

import numpy as np

from dbstudy.brushing import Settings
from dbstudy.simulation.marked_sight import MarkedSight
from dbstudy.simulation.sight import Sight
from dbstudy.simulation.traits import Traits


@dataclass(frozen=True)
class Task:
    labels: np.ndarray
    target: object
    marked: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    """The members of the target that are pointed out, where points cannot be read."""
    start: np.ndarray | None = None
    """Where to open a lens. Only a demonstration is told."""

    def sight(
        self, settings: Settings, traits: Traits, rng: np.random.Generator
    ) -> Sight | MarkedSight:
        if len(self.marked):
            return MarkedSight(np.asarray(self.marked), settings)
        return Sight(self.labels, self.target, settings.snippet_size, traits, rng)
