"""An analyst's brushes: names, undo and the choice of technique, with no window or files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from dbstudy.brushing import Event, Frame, Scene, Technique
from dbstudy.brushing.events import EventKind
from dbstudy.brushing.registry import BUILT_IN
from dbstudy.explore.history import History
from dbstudy.explore.work import BRUSH_COUNT, Brushwork, default_name

MAX_NAME_LENGTH = 40
TECHNIQUES = dict(reversed(BUILT_IN.items()))


class Session:
    """One stroke, from button down to button up, is one step of undo.

    Commands take the time `t` on the clock of the events, and end a stroke in progress first.
    """

    def __init__(
        self,
        scene: Scene,
        saved: Brushwork | None = None,
        techniques: Mapping[str, type[Technique]] = TECHNIQUES,
    ) -> None:
        """The first of `techniques` is in hand, unless the saved work names another."""
        saved = saved or Brushwork.blank(len(scene.layout))
        self.scene = scene
        self.names = list(saved.names)
        self.history = History(saved.steps, saved.position)
        scene.brushes.labels[:] = self.history.labels
        scene.brushes.active = saved.active
        self.techniques = dict(techniques)
        first = next(iter(techniques))
        self.technique_name = saved.technique if saved.technique in techniques else first
        self.technique = techniques[self.technique_name](scene)
        self.stroking = False
        self._zoom = 1.0
        self._pointer = Event(0.0, "leave")

    @property
    def labels(self) -> np.ndarray:
        return self.scene.brushes.labels

    @property
    def active(self) -> int:
        return self.scene.brushes.active

    @property
    def has_members(self) -> bool:
        return bool((self.labels == self.active).any())

    @property
    def relocates(self) -> bool:
        return self.technique.gesture == "lens"

    def counts(self) -> np.ndarray:
        """The number of unbrushed points, then that of each brush."""
        return np.bincount(self.labels, minlength=BRUSH_COUNT + 1)

    def brushwork(self) -> Brushwork:
        """The state to save, as of the last finished stroke."""
        return Brushwork(
            names=tuple(self.names),
            active=self.active,
            technique=self.technique_name,
            steps=tuple(self.history.steps),
            position=self.history.position,
        )

    def handle(self, event: Event) -> None:
        """Pass on what the mouse, Shift and Ctrl did."""
        if event.kind == "up" and not self.stroking:
            return  # a command has ended this stroke already
        if event.kind in ("move", "down", "up", "leave"):
            self._pointer = event
        if event.kind in ("down", "up"):
            self.stroking = event.kind == "down"
        self.technique.handle(event)
        self._record()

    def frame(self, t: float) -> Frame:
        frame = self.technique.frame(t)
        self._record()
        return frame

    def end_stroke(self, t: float) -> None:
        if self.stroking:
            self.handle(replace(self._pointer, t=t, kind="up"))

    def cancel_stroke(self, t: float) -> None:
        self._send(t, "cancel")

    def toggle_layout(self, t: float) -> None:
        self.end_stroke(t)
        self._send(t, "layout")

    def set_zoom(self, zoom: float, t: float) -> None:
        self._zoom = zoom
        self._send(t, "zoom", zoom)

    def undo(self, t: float) -> None:
        self.end_stroke(t)
        self.history.undo()
        self._set_labels(self.history.labels, t)

    def redo(self, t: float) -> None:
        self.end_stroke(t)
        self.history.redo()
        self._set_labels(self.history.labels, t)

    def clear_active(self, t: float) -> None:
        self.end_stroke(t)
        self._set_labels(np.where(self.labels == self.active, 0, self.labels), t)

    def take_over(self, labels: np.ndarray, names: Sequence[str], t: float) -> None:
        """Replace all brushes, as one step of undo. An empty name keeps the present one."""
        self.end_stroke(t)
        for number, name in enumerate(names, start=1):
            if name:
                self.rename(number, name)
        self._set_labels(labels, t)

    def activate(self, number: int, t: float) -> None:
        if number != self.active:
            self.end_stroke(t)
            self.scene.brushes.active = number
            self._send(t, "refresh")

    def rename(self, number: int, name: str) -> None:
        self.names[number - 1] = " ".join(name.split())[:MAX_NAME_LENGTH] or default_name(number)

    def switch_technique(self, name: str, t: float) -> None:
        if name == self.technique_name:
            return
        self.end_stroke(t)
        self.technique_name = name
        self.technique = self.techniques[name](self.scene)
        self._send(t, "zoom", self._zoom)
        if self._pointer.kind != "leave":
            self._send(t, "move")

    def _set_labels(self, labels: np.ndarray, t: float) -> None:
        if not np.array_equal(labels, self.labels):
            self.labels[:] = labels
            self._send(t, "refresh")

    def _send(self, t: float, kind: EventKind, amount: float = 0.0) -> None:
        self.technique.handle(replace(self._pointer, t=t, kind=kind, amount=amount))
        self._record()

    def _record(self) -> None:
        if not self.stroking:
            self.history.record(self.labels)
