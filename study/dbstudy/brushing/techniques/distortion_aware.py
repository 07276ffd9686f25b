"""Distortion-aware brushing (Jeon et al., arXiv 2201.06379)."""

import math
from collections.abc import Callable
from typing import ClassVar

import numpy as np

from dbstudy.brushing.abilities import Abilities
from dbstudy.brushing.controls import Controls
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame, Outline
from dbstudy.brushing.inspection import Inspector
from dbstudy.brushing.lens import relocation
from dbstudy.brushing.lens.boundaries import Lens
from dbstudy.brushing.motion import Motion
from dbstudy.brushing.painter import Painter, Point
from dbstudy.brushing.phrases import Phrase
from dbstudy.brushing.scene import Scene
from dbstudy.brushing.settings import Settings
from dbstudy.brushing.technique import Gesture
from dbstudy.brushing.techniques.lens_box import LensBox
from dbstudy.brushing.techniques.lens_controls import LENS_CONTROLS

Timer = Callable[[float], None]


class DistortionAwareBrushing:
    """Moves points so that distance from the brush on screen shows closeness in the MD space.

    Timers fire at the time they were due, whichever event or frame comes upon them. A moving
    point is taken only if the painter covers both it and its destination: one that flies across
    is left alone, and none is taken before it can be seen there. A box holds the points
    still while it is dragged, and takes them when it is released.
    """

    title: ClassVar[str] = "Distortion-aware brushing"
    gesture: ClassVar[Gesture] = "lens"
    controls: ClassVar[Controls] = LENS_CONTROLS

    @staticmethod
    def abilities(settings: Settings) -> Abilities:
        paints, paced = settings.lens_painter == "round", settings.relocation == "paced"
        return Abilities(erases=True, paints=paints, relocates=True, paced=paced)

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._inspector = Inspector(scene)
        self._painter = Painter(scene.settings)
        self._boxes = scene.settings.lens_painter == "box"
        self._paced = scene.settings.relocation == "paced"
        self._box: LensBox | None = None
        self._timers: dict[Timer, float] = {}
        self._motion = Motion(scene.layout, scene.layout)
        # Where the points are but for a transient lens, and the active brush's lens there.
        self._resting = scene.layout
        self._lens: Lens | None = None
        self._transient: Lens | None = None
        self._set_aside: tuple[np.ndarray, Lens | None] | None = None
        self._still_at: Point | None = None
        self._last_relocation = -math.inf
        self._relocated_for: tuple[bytes, float] | None = None
        self._active = scene.brushes.active

    def handle(self, event: Event) -> None:
        self._run_timers(event.t)
        painter = self._painter
        stroking, radius = painter.down, painter.radius
        painter.follow(event)
        if event.kind == "layout" and not stroking:
            self._toggle_layout(event.t)
        elif event.kind == "refresh":
            self._refresh(event.t)
        elif event.kind == "relocate":
            self._relocate_on_request(event.t)
        elif self._boxes:
            self._drag_box(event)
        elif event.kind == "down":
            self._press(event.t)
        elif stroking:
            self._apply(self._under_stroke(event.t), event.t)
        if not painter.down:
            if painter.radius != radius:
                self._end_pause(event.t)
            self._keep_lens_current(event.t)
            self._watch_for_pause(event.t)

    def frame(self, t: float) -> Frame:
        self._run_timers(t)
        painter, lens, box = self._painter, self._transient or self._lens, self._box
        if box is None:
            # An open lens keeps showing the seeds that it opened on.
            pointer = self._still_at if self._transient and painter.pointer else painter.pointer
            shades = self._inspector.shade(pointer, radius=painter.radius, positions=self._resting)
        else:
            labels = self._scene.brushes.preview(self._in_box(box, t), erasing=painter.erasing)
            shades = self._inspector.shade(labels=labels)
        positions = self._motion.at(t)
        return Frame(
            positions,
            *shades,
            (*(lens.outlines if lens else ()), *self._tool_outlines()),
            status=self._readout(),
            relocated=positions is not self._scene.layout,
            cancellable=box is not None,
            motion=self._motion,
        )

    def _tool_outlines(self) -> tuple[Outline, ...]:
        painter = self._painter
        if not self._boxes:
            return painter.outlines()
        if self._box:
            return (self._box.outline(),)
        if painter.pointer and not self._scene.brushes.members.size:
            return (Outline.circle("probe", *painter.position, painter.radius),)
        return ()

    def _readout(self) -> str:
        if self._set_aside is not None and not self._transient:
            return Phrase("layout_status")
        behind = self._paced and self._has_begun() and self._relocated_for != self._wanted_lens()
        return Phrase("update_status") if behind else ""

    def _run_timers(self, now: float) -> None:
        while self._timers:
            timer = min(self._timers, key=self._timers.__getitem__)
            if self._timers[timer] > now:
                return
            timer(self._timers.pop(timer))

    def _move_to(self, positions: np.ndarray, t: float, *, slowly: bool = False) -> None:
        settings = self._scene.settings
        duration = settings.first_relocation_ms if slowly else settings.relocation_ms
        self._motion = self._motion.towards(positions, t, duration)

    # The transient lens

    def _watch_for_pause(self, t: float) -> None:
        painter, settings = self._painter, self._scene.settings
        if not painter.present or painter.erasing or self._scene.brushes.members.size:
            self._end_pause(t)
        elif (
            self._still_at is None
            or math.dist(self._still_at, painter.position) > settings.tremor / painter.zoom
        ):
            self._end_pause(t)
            self._still_at = painter.position
            if not self._paced:
                self._timers[self._open_transient] = t + settings.pause_ms

    def _seeds_among(self, covered: np.ndarray) -> np.ndarray:
        return self._scene.neighborhood.seeds(covered[self._scene.brushes.labels[covered] == 0])

    def _open_transient(self, t: float) -> None:
        scene, painter = self._scene, self._painter
        seeds = self._seeds_among(painter.covered(self._resting))
        if seeds.size:
            self._still_at = painter.position
            self._transient, placed = relocation.around_seeds(scene, painter, self._resting, seeds)
            self._move_to(placed, t, slowly=True)

    def _end_pause(self, t: float) -> None:
        self._still_at = None
        self._timers.pop(self._open_transient, None)
        if self._transient:
            self._transient = None
            self._move_to(self._resting, t)

    # Strokes

    def _under_stroke(self, t: float) -> np.ndarray:
        arriving = self._painter.swept(self._motion.target)
        return arriving[self._painter.swept(self._motion.of(arriving).at(t))]

    def _press(self, t: float) -> None:
        painter = self._painter
        covered = self._under_stroke(t)
        if self._transient and not painter.erasing:
            # The hand may have slipped as it pressed; the lens's contents were meant.
            covered = self._transient.inside(self._motion.target)
        self._begin_with(covered, t)
        self._timers[self._take_arrivals] = max(t, self._motion.end)

    def _drag_box(self, event: Event) -> None:
        if event.kind == "down":
            self._box = LensBox(self._painter)
            self._timers.pop(self._relocate, None)
            if not self._transient:
                self._end_pause(event.t)
        elif event.kind == "up" and self._box:
            covered = self._in_box(self._box, event.t)
            if covered.size:
                self._begin_with(covered, event.t)
        if event.kind in ("up", "cancel"):
            self._box = None

    def _in_box(self, box: LensBox, t: float) -> np.ndarray:
        takes_lens = box.is_click(self._scene.settings.tremor) and not self._painter.erasing
        if self._transient and takes_lens:
            return self._transient.inside(self._motion.target)
        return box.enclosed(self._motion, t)

    def _begin_with(self, covered: np.ndarray, t: float) -> None:
        """An open lens becomes the brush's."""
        if self._transient and not self._painter.erasing:
            self._resting, self._lens, self._transient = self._motion.target, self._transient, None
        self._end_pause(t)
        self._apply(covered, t)

    def _apply(self, covered: np.ndarray, t: float) -> None:
        brushes = self._scene.brushes
        if self._painter.erasing:
            # The lens waits for the release, or it would move other points under the eraser.
            self._timers.pop(self._relocate, None)
            brushes.remove(covered)
        elif brushes.add(covered) or (self._lens is None and brushes.members.size):
            self._request_relocation(t)

    def _take_arrivals(self, t: float) -> None:
        if self._painter.down and not (self._painter.erasing or self._boxes):
            self._apply(self._painter.covered(self._motion.target), t)

    # The brush's lens

    def _wanted_lens(self) -> tuple[bytes, float]:
        return self._scene.brushes.members.tobytes(), self._painter.radius

    def _keep_lens_current(self, t: float) -> None:
        if self._lens and (
            self._relocated_for != self._wanted_lens()
            or relocation.crowds_canvas(self._scene, self._lens)
        ):
            self._request_relocation(t)

    def _request_relocation(self, t: float) -> None:
        earliest = self._last_relocation + self._scene.settings.relocation_interval_ms
        if not self._paced:
            self._timers.setdefault(self._relocate, max(t, earliest))

    def _has_begun(self) -> bool:
        return self._lens is not None or bool(self._scene.brushes.members.size)

    def _relocate_on_request(self, t: float) -> None:
        painter = self._painter
        if not self._paced or (painter.down and (painter.erasing or self._boxes)):
            return
        if self._has_begun():
            self._relocate(t)
        elif painter.pointer and not (painter.down or self._transient):
            self._open_transient(t)

    def _relocate(self, t: float) -> None:
        scene = self._scene
        if scene.brushes.members.size:
            self._show(*relocation.around_brush(scene, self._painter, self._resting, self._lens), t)
        else:
            self._show(None, self._resting if scene.brushes.labels.any() else scene.layout, t)

    def _show(self, lens: Lens | None, resting: np.ndarray, t: float) -> None:
        first = self._lens is None
        self._lens, self._resting = lens, resting
        if lens is not None:
            self._last_relocation = t
        self._set_aside = None
        self._relocated_for = self._wanted_lens()
        self._end_pause(t)
        self._move_to(self._resting, t, slowly=first)
        self._timers[self._take_arrivals] = self._motion.end
        self._watch_for_pause(t)

    def _toggle_layout(self, t: float) -> None:
        layout = self._scene.layout
        self._end_pause(t)
        self._timers.pop(self._relocate, None)
        if self._resting is not layout:
            self._set_aside = (self._resting, self._lens)
            self._resting, self._lens = layout, None
        elif self._set_aside:
            self._resting, self._lens = self._set_aside
            self._set_aside = None
        self._move_to(self._resting, t, slowly=True)
        never_moved = self._lens is None and self._set_aside is None
        if never_moved and self._scene.brushes.members.size and not self._paced:
            self._relocate(t)

    def _refresh(self, t: float) -> None:
        brushes, self._box = self._scene.brushes, None
        self._end_pause(t)
        if brushes.active != self._active:
            self._active, self._lens = brushes.active, None
            self._timers.pop(self._relocate, None)
            if self._set_aside:
                self._set_aside = (self._set_aside[0], None)
        if self._resting is not self._scene.layout:
            self._timers[self._relocate] = t
