"""One trial: a technique on a stimulus, the events it was given, and the score."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from dbstudy.brushing import Event, Frame, Neighborhood, Scene
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.design.analysis_settings import Flag
from dbstudy.design.lessons import drawing_of
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import Conditions
from dbstudy.stimuli.storage.stimulus import Stimulus

STALL_MS = 100.0
"""A frame that takes longer than this flags its trial."""
FLAGS: tuple[str, ...] = get_args(Flag)
_MARKED = 5


@dataclass(frozen=True, kw_only=True)
class TrialResult:
    stimulus: str
    selection: tuple[int, ...]
    f1: float
    time_s: float
    finish_ms: float
    """When Finish was clicked, on the events' clock."""
    events: tuple[Event, ...]
    frames_ms: tuple[float, ...]
    flags: tuple[str, ...]


class Trial:
    """Has no clock and no files. Times are milliseconds since the stimulus appeared."""

    def __init__(self, study: Study, stimulus: Stimulus, conditions: Conditions) -> None:
        """A variable that `conditions` leave out has its first level."""
        self.stimulus = stimulus
        self.conditions = study.conditions(**conditions)
        settings = study.settings_for(self.conditions)
        layout = fit_to_canvas(stimulus.projection, settings)
        self.scene = Scene(Neighborhood(stimulus.data), layout, settings)
        for name, variable in study.variables.items():
            if variable.apply:
                self.scene = variable.apply(self.scene, self.conditions[name])
        self.technique_name: str = self.conditions["technique"]
        self.technique = study.technique_class(self.technique_name)(self.scene)
        self.marked = marked_points(stimulus, self.conditions)
        self._events: list[Event] = []
        self._now = 0.0

    def handle(self, event: Event) -> None:
        # The technique must see exactly what a replay will read: plain numbers, in time order.
        logged = Event(
            self._advance(event.t),
            event.kind,
            float(event.x),
            float(event.y),
            bool(event.shift),
            bool(event.ctrl),
            float(event.amount),
        )
        self._events.append(logged)
        self.technique.handle(logged)

    def frame(self, t: float) -> Frame:
        return self.technique.frame(self._advance(t))

    def finish(
        self,
        t: float,
        *,
        frames_ms: Sequence[float] = (),
        lost_focus: bool = False,
        paused: bool = False,
    ) -> TrialResult:
        """Score the trial as it stands at `t`.

        `frames_ms` holds how long each drawn frame lasted. `paused` says that the question
        whether to quit came up during the trial.
        """
        self.frame(t)
        selection = self.scene.brushes.members
        start = start_of_timing(self._events, self.scene.settings.canvas_size)
        flags = {
            "stall": max(frames_ms, default=0.0) > STALL_MS,
            "lost_focus": lost_focus,
            "paused": paused,
            "empty": selection.size == 0,
        }
        return TrialResult(
            stimulus=self.stimulus.name,
            selection=tuple(selection.tolist()),
            f1=f1_score(selection, self.stimulus.labels == self.stimulus.target),
            time_s=(self._now - start) / 1000,
            finish_ms=self._now,
            events=tuple(self._events),
            frames_ms=tuple(round(float(duration), 1) for duration in frames_ms),
            flags=tuple(name for name, raised in flags.items() if raised),
        )

    def _advance(self, t: float) -> float:
        self._now = max(self._now, float(t))
        return self._now


def marked_points(stimulus: Stimulus, conditions: Conditions) -> np.ndarray:
    """Members of the target that stand for it where points cannot be read; none where they can.

    They are a random few, since a stimulus's points are in random order.
    """
    count = _MARKED if drawing_of(conditions) == "dots" else 0
    return np.flatnonzero(stimulus.labels == stimulus.target)[:count]


def f1_score(selection: np.ndarray, is_target: np.ndarray) -> float:
    """Twice the hits, over the number selected plus the number wanted; 0 with no hit."""
    hits = int(is_target[selection].sum())
    return 2 * hits / (len(selection) + int(is_target.sum())) if hits else 0.0


def start_of_timing(events: Sequence[Event], canvas_size: float) -> float:
    """When the pointer first moved over the canvas, or pressed where it already rested.

    If it never did, the time counts from when the stimulus appeared.
    """
    for event in events:
        over_canvas = 0 <= event.x <= canvas_size and 0 <= event.y <= canvas_size
        if over_canvas and event.kind in ("move", "down"):
            return event.t
    return 0.0
