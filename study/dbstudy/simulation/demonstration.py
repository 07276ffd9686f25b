"""A short, brisk piece of brushing to show before training."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from dbstudy.brushing import Event, Frame, Scene, Technique
from dbstudy.brushing.abilities import abilities_of
from dbstudy.brushing.lens.polygons import compass
from dbstudy.brushing.painter import within_circle
from dbstudy.experiment.trial import f1_score
from dbstudy.simulation.person import Person
from dbstudy.simulation.strategies import perform
from dbstudy.simulation.task import Task
from dbstudy.simulation.traits import Traits

# It reads at once and without fault, and moves slowly enough to be followed.
_DEMONSTRATOR = Traits(
    fitts_start_ms=250,
    press_ms=180,
    fixation_ms=40,
    snippets_per_fixation=40,
    misread_rate=0,
    decision_ms=600,
    patience_s=28,
    fruitless_tries=3,
)
_LEAD_IN_MS = 400
# Each technique is shown until it has done this well, so that none looks weaker for being slower.
_GOOD_F1 = 0.9
_LEAST_MS = 6000
_MOST_SPOTS = 150
# The hand does not land exactly.
_SLIPS = 4.0 * compass(4)


class _GoodEnough(Exception):
    """Ends a demonstration."""


class _Recorder:
    """Keeps the events, and stops at the first stroke that leaves a good selection."""

    def __init__(self, technique: type[Technique], scene: Scene, is_target: np.ndarray) -> None:
        self.events: list[Event] = []
        self._technique, self._brushes, self._is_target = technique(scene), scene.brushes, is_target

    def handle(self, event: Event) -> None:
        self._technique.handle(event)
        self.events.append(event)
        may_end = event.kind == "up" and not event.shift and event.t - self.events[0].t >= _LEAST_MS
        if may_end and f1_score(self._brushes.members, self._is_target) >= _GOOD_F1:
            raise _GoodEnough

    def frame(self, t: float) -> Frame:
        return self._technique.frame(t)


def demonstrate(
    technique: type[Technique], scene: Scene, labels: np.ndarray, target: object
) -> list[Event]:
    """The events of one use. It changes `scene`, so play them on a fresh one.

    Like an experimenter, it knows the classes even of dots.
    """
    recorder = _Recorder(technique, scene, labels == target)
    rng = np.random.default_rng(0)
    task = Task(labels, target)
    if abilities_of(technique, scene.settings).relocates:
        task = replace(task, start=_rich_in_seeds(scene, labels == target))
    person = Person(recorder, task, scene.settings, _DEMONSTRATOR, rng)
    with suppress(_GoodEnough):
        perform(person, technique)
    idle = recorder.events[0].t - _LEAD_IN_MS if recorder.events else 0
    return [replace(event, t=event.t - idle) for event in recorder.events]


def _rich_in_seeds(scene: Scene, is_target: np.ndarray) -> np.ndarray:
    """A lens that opens on one seed shows little, so find a spot with many of the target's."""
    radius = scene.settings.painter_radius

    def seeds_at(spot: np.ndarray) -> int:
        seeds = scene.neighborhood.seeds(within_circle(scene.layout, spot, radius))
        return len(seeds) if is_target[seeds].all() else 0

    spots = scene.layout[is_target][:_MOST_SPOTS]
    return max(spots, key=lambda spot: min(map(seeds_at, spot + _SLIPS)))
