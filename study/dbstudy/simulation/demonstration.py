"""A short, brisk piece of brushing to show before training."""

from dataclasses import replace

import numpy as np

from dbstudy.brushing import Event, Frame, Scene, Technique
from dbstudy.simulation.person import Person
from dbstudy.simulation.strategies import perform
from dbstudy.simulation.traits import Traits

# It reads at once and without fault, and moves slowly enough to be followed.
_DEMONSTRATOR = Traits(
    fitts_start_ms=250,
    press_ms=180,
    fixation_ms=40,
    snippets_per_fixation=40,
    misread_rate=0,
    decision_ms=900,
    patience_s=11,
    fruitless_tries=3,
)
_LEAD_IN_MS = 400


class _Recorder:
    def __init__(self, technique: Technique) -> None:
        self.events: list[Event] = []
        self._technique = technique

    def handle(self, event: Event) -> None:
        self.events.append(event)
        self._technique.handle(event)

    def frame(self, t: float) -> Frame:
        return self._technique.frame(t)


def demonstrate(
    technique: type[Technique], scene: Scene, labels: np.ndarray, target: object
) -> list[Event]:
    """The events of one use. It changes `scene`, so play them on a fresh one."""
    recorder = _Recorder(technique(scene))
    rng = np.random.default_rng(0)
    perform(Person(recorder, labels, target, scene.settings, _DEMONSTRATOR, rng), technique.gesture)
    idle = recorder.events[0].t - _LEAD_IN_MS if recorder.events else 0
    return [replace(event, t=event.t - idle) for event in recorder.events]
