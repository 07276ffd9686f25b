"""The explorer's lens, which grows a brush by reach. It is this project's and not the paper's."""

import math
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from dbstudy.brushing.abilities import Abilities
from dbstudy.brushing.controls import Controls
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame, Outline
from dbstudy.brushing.lens.erasures import Erasures
from dbstudy.brushing.lens.ring import Ring, ring_around
from dbstudy.brushing.lens.shading import RingShading
from dbstudy.brushing.motion import Motion
from dbstudy.brushing.painter import Point, near_segment, within_circle
from dbstudy.brushing.scene import Scene
from dbstudy.brushing.settings import Settings
from dbstudy.brushing.techniques.distortion_aware import DistortionAwareBrushing

_NONE = np.empty(0, dtype=np.int64)
_LEAST_RING = 5
_AIMED_NEIGHBORS = 4
_RING_STEP = 2**0.5
_EXTENTS = (1 / 8, 4.0)


def usual_ring_size(rows: int) -> int:
    """Half of a few hundred rows, a seventh of 70,000 and a sixteenth of a million."""
    return max(round(min(rows / 2, 6 * rows ** (2 / 3))), _LEAST_RING)


@dataclass(frozen=True)
class ReachFrame(Frame):
    """While nothing changes, its arrays are the same objects from frame to frame."""

    ring: Ring | None = None
    depth: float | None = None
    """The pointer's, if it is in the ring."""
    previewed: int = 0
    """How many of the ring's first points a click would take."""
    busy: bool = False
    """Whether a newer lens is still being built."""
    moving: bool = False


class ReachBrushing(DistortionAwareBrushing):
    """Starts a brush as the paper's technique does, then offers it a ring ordered by reach.

    The lens is rebuilt between strokes, on `executor` if there is one. Frames do not wait for it,
    but a press does, so the same events give the same labels however long it takes.
    """

    title: ClassVar[str] = "Reach lens"
    controls: ClassVar[Controls] = (
        ("Click", "Start from the coloured points"),
        ("Click in the ring", "Take it down to that depth"),
        ("Ctrl + wheel", "How far the ring reaches"),
        ("Drag", "Paint"),
        ("Shift + drag", "Erase, and keep their like away"),
        ("Wheel", "Painter size"),
        ("R", "Original layout, and back"),
    )

    @staticmethod
    def abilities(settings: Settings) -> Abilities:
        return Abilities(erases=True, paints=True, has_range=True, relocates=True)

    def __init__(self, scene: Scene, executor: Executor | None = None) -> None:
        super().__init__(scene)
        self._boxes = self._paced = False
        self._executor = executor
        self._pending: Future[Ring] | None = None
        self.ring: Ring | None = None
        self._reach_steps = 0
        self._erasures = Erasures(scene.brushes)
        # Whether the user wants a lens, whether it is out of date, and its place and zoom.
        self._wanted = self._stale = False
        self._opened: tuple[np.ndarray, float] | None = None
        # A press that has not become a drag: where it was, and what its release will take.
        self._click: tuple[Point, np.ndarray, float | None] | None = None
        self._dragging = False
        self._previewed: int | None = None
        self._aimed: int | None = None
        self._seeds: tuple[tuple[Point, float, Point | None], np.ndarray] | None = None
        self._shading = RingShading(scene)

    @property
    def busy(self) -> bool:
        return self._pending is not None

    @property
    def ring_size(self) -> int:
        """The most points that the ring holds. Ctrl and the wheel change it."""
        return round(usual_ring_size(len(self._resting)) * _RING_STEP**self._reach_steps)

    def preview(self, count: int | None) -> None:
        """Show the ring's first `count` points as if the pointer were at their depth, or stop."""
        self._previewed = count

    def aim(self, point: int | None) -> None:
        """Seed from this point while the painter covers it, and not from the densest there.

        In a crowd, the densest may be of another kind than the picture or text on show.
        """
        if point != self._aimed:
            self._aimed, self._seeds = point, None

    def start_from(self, point: int, t: float) -> None:
        """Do what a click does when it is aimed at this point."""
        self._paint(self._seeds_at(point))
        self._keep_lens_current(t)

    def take(self, count: int, t: float) -> None:
        """Take the ring's first `count` points, as a click at their depth does."""
        self._await_ring(t)
        if self.ring and not self._painter.down:
            self._paint(self.ring.points[:count])
            self._keep_lens_current(t)

    def handle(self, event: Event) -> None:
        if event.kind == "wheel" and event.ctrl:
            self._extend(round(event.amount))
        elif event.kind == "cancel" and self._click:
            self._click = (self._click[0], _NONE, None)
        super().handle(event)

    def frame(self, t: float) -> ReachFrame:
        self._run_timers(t)
        if self._pending and self._pending.done():
            self._await_ring(t)
        painter, ring = self._painter, self.ring
        offered, depth = self._offer()
        lens = self._transient or (ring and ring.lens)
        outlines = painter.outlines()
        if ring and depth is not None:
            (x, y), radius = ring.lens.core[0], ring.lens.inner + depth * ring.lens.width
            outlines = (Outline.circle("painter", x, y, radius),)
        positions = self._motion.at(t)
        return ReachFrame(
            positions,
            self._shading.opacity(ring, offered if depth is None else _NONE),
            self._shading.colors(offered),
            (*(lens.outlines if lens else ()), *outlines),
            status=self._status(None if depth is None else len(offered)),
            relocated=positions is not self._scene.layout,
            cancellable=self._click is not None,
            motion=self._motion,
            range=self.ring_size,
            ring=ring,
            depth=depth,
            previewed=0 if depth is None else len(offered),
            busy=self.busy,
            moving=t < self._motion.end,
        )

    # What a click would take

    def _offer(self) -> tuple[np.ndarray, float | None]:
        """The points, and the depth to which they go if they are the ring's."""
        painter, ring = self._painter, self.ring
        if self._click:
            return self._click[1:]
        if self.busy or self._dragging:
            return _NONE, None
        if ring and self._previewed:
            points = ring.points[: self._previewed]
            return points, float(ring.depths[: self._previewed].max(initial=0))
        if not painter.present or painter.erasing:
            return _NONE, None
        if ring and (depth := ring.depth_at(painter.position)) is not None:
            return ring.points[: ring.count_to(depth)], depth
        place = (painter.position, painter.radius, self._still_at if self._transient else None)
        if self._seeds is None or self._seeds[0] != place:
            self._seeds = (place, self._find_seeds())
        return self._seeds[1], None

    def _find_seeds(self) -> np.ndarray:
        if self._transient and self._still_at:
            return within_circle(self._motion.target, self._still_at, self._transient.inner)
        return self._seeds_among(self._painter.covered(self._resting))

    def _seeds_among(self, covered: np.ndarray) -> np.ndarray:
        labels, aimed = self._scene.brushes.labels, self._aimed
        if aimed is None or labels[aimed] or aimed not in covered:
            return super()._seeds_among(covered)
        return self._seeds_at(aimed)

    def _seeds_at(self, point: int) -> np.ndarray:
        seeds = np.append(point, self._scene.neighborhood.neighbors[point, :_AIMED_NEIGHBORS])
        return seeds[self._scene.brushes.labels[seeds] == 0]

    # Strokes

    def _press(self, t: float) -> None:
        painter = self._painter
        self._await_ring(t)
        self._previewed = None
        if not painter.erasing:
            self._click = (painter.position, *self._offer())
            if self._transient:
                self._resting, self._transient = self._motion.target, None
                self._stale = True
        self._end_pause(t)
        # Points arrive at once, so what a stroke takes does not depend on when the lens was ready.
        self._motion = Motion(self._resting, self._resting)
        self._apply(painter.covered(self._resting), t)

    def _apply(self, covered: np.ndarray, t: float) -> None:
        painter = self._painter
        if self._click:
            start, offered, _ = self._click
            if math.dist(start, painter.position) > self._scene.settings.tremor / painter.zoom:
                covered = near_segment(self._resting, start, painter.position, painter.radius)
            elif painter.down:
                return
            else:
                covered = offered
        self._click, self._dragging = None, painter.down
        (self._erase if painter.erasing else self._paint)(covered)

    def _paint(self, points: np.ndarray) -> None:
        if self._scene.brushes.add(points):
            self._changed()
            self._wanted = True
            if self._opened is None and self._painter.present:
                self._opened = (np.array(self._painter.position), max(self._painter.zoom, 1.0))

    def _erase(self, points: np.ndarray) -> None:
        brushes = self._scene.brushes
        erased = points[brushes.labels[points] == brushes.active]
        if brushes.remove(erased):
            self._erasures.add(erased)
            self._changed()

    def _extend(self, steps: int) -> None:
        for _ in range(abs(steps)):
            if self.ring_size < len(self._resting) if steps > 0 else self.ring_size > _LEAST_RING:
                self._reach_steps += 1 if steps > 0 else -1
                self._stale = True

    def _changed(self) -> None:
        self._stale = True
        self._seeds = self._previewed = None
        self._shading.forget()

    # The brush's lens

    def _keep_lens_current(self, t: float) -> None:
        if not self._stale:
            return
        scene, zoom = self._scene, max(self._painter.zoom, 1.0)
        labels, members = scene.brushes.labels, scene.brushes.members
        self._stale = False
        self._end_pause(t)
        if self._pending:
            self._pending.cancel()
            self._pending = None
        erased = self._erasures.settled()
        if not (self._wanted and members.size):
            self._opened = None
            self._present(None, t)
            return
        near, opened_zoom = self._opened or (np.median(scene.layout[members], axis=0), zoom)
        # Zooming in on the ring must not shrink it, but zooming out lets it grow.
        self._opened = (near, min(zoom, opened_zoom))
        others = np.flatnonzero((labels != 0) & (labels != scene.brushes.active))
        against = np.append(others, erased)
        extent = min(max(_RING_STEP**self._reach_steps, _EXTENTS[0]), _EXTENTS[1])
        size, place = self.ring_size, self._opened

        def build() -> Ring:
            reach = scene.neighborhood.reach(members, extent=extent, against=against)
            return ring_around(scene, members, reach, size, *place)

        if self._executor:
            self._pending = self._executor.submit(build)
        else:
            self._present(build(), t)

    def _await_ring(self, t: float) -> None:
        if pending := self._pending:
            self._pending = None
            self._present(pending.result(), t)

    def _present(self, ring: Ring | None, t: float) -> None:
        opens_or_closes = (ring is None) != (self.ring is None)
        self.ring, self._seeds, self._previewed = ring, None, None
        self._shading.forget()
        self._resting = ring.positions if ring else self._scene.layout
        if self._motion.target is not self._resting:
            self._move_to(self._resting, t, slowly=opens_or_closes)

    def _toggle_layout(self, t: float) -> None:
        if self._scene.brushes.members.size:
            self._wanted, self._stale = not self._wanted, True

    def _refresh(self, t: float) -> None:
        if self._scene.brushes.active != self._active:
            self._active, self._opened = self._scene.brushes.active, None
        self._erasures.restore()
        self._changed()

    def _status(self, previewed: int | None) -> str:
        if self.busy:
            return "Building the lens"
        if self.ring is None:
            return "Original layout" if self._scene.brushes.members.size else ""
        if not (held := len(self.ring.points)):
            return "No other point is within reach"
        if previewed is None:
            return f"{held:,} in the ring"
        return f"Click to take {previewed:,} of {held:,}"
