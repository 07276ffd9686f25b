"""An analyst's brushes: names, undo and the choice of technique, with no window or files."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from dbstudy.brushing import Event, Frame, Scene, Technique
from dbstudy.brushing.abilities import Abilities, abilities_of
from dbstudy.brushing.events import EventKind
from dbstudy.brushing.techniques.reach import ReachBrushing
from dbstudy.errors import UserError
from dbstudy.explore.history import History
from dbstudy.explore.techniques import DEFAULT_TECHNIQUE, TECHNIQUES, Techniques, check_frame
from dbstudy.explore.work import BRUSH_COUNT, Brushwork, Snapshot, default_name
from dbstudy.plugins import blaming

MAX_NAME_LENGTH = 40


class Session:
    """One stroke, from button down to button up, is one step of undo.

    Commands take the time `t` on the clock of the events, and end a stroke in progress first.
    With an `executor`, a lens that is slow to build is built there.
    """

    def __init__(
        self,
        scene: Scene,
        saved: Brushwork | None = None,
        techniques: Techniques = TECHNIQUES,
        executor: Executor | None = None,
    ) -> None:
        saved = saved or Brushwork.blank(len(scene.layout))
        self.scene = scene
        self.names = list(saved.names)
        """One for each brush in the list, which grows as more are taken."""
        self.history = History(saved.steps, saved.position)
        scene.brushes.labels[:] = self.history.labels
        scene.brushes.active = saved.active
        self.techniques = dict(techniques)
        self.fault: UserError | None = None
        """What a user's own technique did wrong. It is then put away, and the labels are safe."""
        self.stroking = False
        self._executor = executor
        self._usual = (
            DEFAULT_TECHNIQUE if DEFAULT_TECHNIQUE in techniques else next(iter(techniques))
        )
        self._zoom = 1.0
        self._pointer = Event(0.0, "leave")
        self._counted = np.zeros_like(self.labels)
        self._counts = np.bincount(self._counted, minlength=BRUSH_COUNT + 1)
        self._take_up(saved.technique if saved.technique in techniques else self._usual, 0.0)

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
    def abilities(self) -> Abilities:
        return abilities_of(self.technique, self.scene.settings)

    @property
    def reaches(self) -> bool:
        """Whether the technique has a ring to take, and a reach to set."""
        return isinstance(self.technique, ReachBrushing)

    @property
    def is_building(self) -> bool:
        """Whether the lens on show is about to be replaced."""
        return isinstance(self.technique, ReachBrushing) and self.technique.busy

    def counts(self) -> np.ndarray:
        """The number of unbrushed points, then that of each brush in the list."""
        changed = np.flatnonzero(self.labels != self._counted)
        if changed.size:
            before, after = self._counted[changed], self.labels[changed]
            self._counts += np.bincount(after, minlength=len(self._counts))
            self._counts -= np.bincount(before, minlength=len(self._counts))
            self._counted[:] = self.labels
        return self._counts[: len(self.names) + 1].copy()

    def free_brush(self) -> int | None:
        """The first brush with no points and no name, if one is left."""
        counts = self.counts()
        for number, name in enumerate(self.names, start=1):
            if not counts[number] and name == default_name(number):
                return number
        return len(self.names) + 1 if len(self.names) < BRUSH_COUNT else None

    def brushwork(self) -> Snapshot:
        """The state to save, as of the last finished stroke."""
        steps, position = tuple(self.history.steps), self.history.position
        return Snapshot(tuple(self.names), self.active, self.technique_name, steps, position)

    def handle(self, event: Event) -> None:
        """Pass on what the mouse, Shift and Ctrl did."""
        if event.kind == "up" and not self.stroking:
            return  # a command has ended this stroke already
        if event.kind in ("move", "down", "up", "leave"):
            self._pointer = event
        if event.kind in ("down", "up"):
            self.stroking = event.kind == "down"
        self._pass_on(event)

    def frame(self, t: float) -> Frame:
        with self._guarded(t):
            frame = self.technique.frame(t)
            check_frame(self.technique, frame, len(self.labels))
            self._record()
            return frame
        return self.frame(t)

    def end_stroke(self, t: float) -> None:
        if self.stroking:
            self.handle(replace(self._pointer, t=t, kind="up"))

    def cancel_stroke(self, t: float) -> None:
        self._send(t, "cancel")

    def toggle_layout(self, t: float) -> None:
        self.end_stroke(t)
        self._send(t, "layout")

    def change_reach(self, steps: int, t: float) -> None:
        if self.reaches and not self.stroking:
            self._pass_on(replace(self._pointer, t=t, kind="wheel", ctrl=True, amount=steps))

    def aim(self, point: int | None) -> None:
        """Name the point whose picture or text the pointer is on."""
        if isinstance(self.technique, ReachBrushing):
            self.technique.aim(point)

    def preview_ring(self, count: int | None) -> None:
        """Show what `take_ring` would add."""
        if isinstance(self.technique, ReachBrushing):
            self.technique.preview(count)

    def start_from(self, point: int, t: float) -> None:
        if isinstance(self.technique, ReachBrushing):
            self.end_stroke(t)
            self.technique.start_from(point, t)
            self._record()

    def take_ring(self, count: int, t: float) -> None:
        if isinstance(self.technique, ReachBrushing) and not self.is_building:
            self.end_stroke(t)
            self.technique.take(count, t)
            self._record()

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
        self._list_up_to(int(np.max(labels)))
        self._set_labels(labels, t)

    def activate(self, number: int, t: float) -> None:
        if number != self.active:
            self.end_stroke(t)
            self._list_up_to(number)
            self.scene.brushes.active = number
            self._send(t, "refresh")

    def rename(self, number: int, name: str) -> None:
        self._list_up_to(number)
        self.names[number - 1] = " ".join(name.split())[:MAX_NAME_LENGTH] or default_name(number)

    def switch_technique(self, name: str, t: float) -> None:
        if name != self.technique_name:
            self.end_stroke(t)
            self._take_up(name, t)

    def _take_up(self, name: str, t: float) -> None:
        self.technique_name, technique = name, self.techniques[name]
        with self._guarded(t):
            self.technique: Technique = (
                technique(self.scene, self._executor)
                if issubclass(technique, ReachBrushing)
                else technique(self.scene)
            )
        self._send(t, "zoom", self._zoom)
        if self._pointer.kind != "leave":
            self._send(t, "move")

    @contextmanager
    def _guarded(self, t: float) -> Iterator[None]:
        name = self.technique_name
        try:
            with blaming(self.techniques[name], remedy="Your brushes are as they were before."):
                yield
        except UserError as fault:
            if name == self._usual:
                raise
            self.fault, self.stroking = fault, False
            self.labels[:] = self.history.labels
            self._take_up(self._usual, t)

    def _list_up_to(self, number: int) -> None:
        self.names += map(default_name, range(len(self.names) + 1, number + 1))

    def _set_labels(self, labels: np.ndarray, t: float) -> None:
        if not np.array_equal(labels, self.labels):
            self.labels[:] = labels
            self._send(t, "refresh")

    def _send(self, t: float, kind: EventKind, amount: float = 0.0) -> None:
        self._pass_on(replace(self._pointer, t=t, kind=kind, amount=amount))

    def _pass_on(self, event: Event) -> None:
        with self._guarded(event.t):
            self.technique.handle(event)
        self._record()

    def _record(self) -> None:
        if not self.stroking:
            self.history.record(self.labels)
