"""All that the explorer does with a mouse and a keyboard, for any front end."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from dbstudy.brushing import Frame
from dbstudy.brushing.frame import rim_of
from dbstudy.explore.projected_data import Scatterplot
from dbstudy.explore.session import Session
from dbstudy.explore.techniques import ring_of
from dbstudy.explore.work import BRUSH_COUNT, ViewState
from dbstudy.interaction import tooltips
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.commands import (
    FRONT_END_ACTIONS,
    Action,
    ColorBy,
    Command,
    Pan,
    StartFrom,
    TakeBrush,
    TakeRing,
    UseStyle,
    UseTechnique,
    command_for,
)
from dbstudy.interaction.inputs import Input
from dbstudy.interaction.marks import Marks
from dbstudy.interaction.navigation import Navigation
from dbstudy.interaction.presenter import Presenter
from dbstudy.interaction.rect import Position
from dbstudy.interaction.strokes import StrokeTracker

_ZOOM_STEP = 1.5
_SETTLED_MS = 3000
"""By this long after the last input, every pause and animation is over."""
_Item = TypeVar("_Item")


class Controller(Presenter):
    """Takes inputs and commands, and says what to show. It has no clock of its own.

    Times are on the front end's clock, whose `start` is time 0 for the session. `canvas` and
    `overview` are the squares of the screen that show the points, as (left, top, side, side).
    """

    def __init__(
        self,
        scatterplot: Scatterplot,
        session: Session,
        view: ViewState,
        canvas: Iterable[float],
        overview: Iterable[float] | None = None,
        start: float = 0.0,
    ) -> None:
        super().__init__(scatterplot, session, view, canvas)
        size = self.camera.canvas_size
        self.strokes = StrokeTracker(self.camera, start)
        self.last_input = start
        self._navigation = Navigation(self.camera, Camera(overview, size) if overview else None)
        self._lens_of: int | None = None
        self._shown: tuple[Frame, Marks] | None = None
        self._waiting: deque[Input | Command] = deque()
        session.set_zoom(self.camera.zoom, 0.0)

    def handle(self, given: Input) -> Action | None:
        """Return the action of a key that is left to the front end, such as `Action.HELP`."""
        self._put(given, given.t)
        command = command_for(given)
        return self.run(command, given.t) if command else None

    def run(self, command: Command, clock: float) -> Action | None:
        """Return `command` if it is left to the front end."""
        if isinstance(command, Action) and command in FRONT_END_ACTIONS:
            return command
        self._put(command, clock)
        return None

    def _put(self, item: Input | Command, clock: float) -> None:
        self.last_input = clock
        self._waiting.append(item)
        self._catch_up(clock)

    def _catch_up(self, clock: float, patient: bool = False) -> None:
        """What needs a lens that is still being built waits here, so that no frame has to."""
        while self._waiting:
            if not patient and self.session.is_building and _needs_lens(self._waiting[0]):
                return
            item = self._waiting.popleft()
            if isinstance(item, Input):
                self._follow(replace(item, t=clock))
            else:
                self._obey(item, clock)

    def _follow(self, given: Input) -> None:
        session = self.session
        with self._following_camera(given.t):
            # A view that moved under a held painter would sweep up whatever passed. And where
            # Space relocates, a stroke may begin before it is let go.
            for_technique = session.stroking or (given.key == " " and session.abilities.paced)
            if for_technique or not self._navigation.handle(given):
                events = self.strokes.follow(given)
                self._aim(given.t)
                for event in events:
                    session.handle(event)
            if given.kind == "leave" and not session.stroking:
                self.strokes.position = None

    def _obey(self, command: Command, clock: float) -> None:
        session, t = self.session, self.time(clock)
        match command:
            case Action.UNDO:
                session.undo(t)
            case Action.REDO:
                session.redo(t)
            case Action.CLEAR:
                session.clear_active(t)
            case Action.LAYOUT:
                session.toggle_layout(t)
            case Action.CANCEL:
                session.cancel_stroke(t)
            case TakeBrush(number):
                session.activate(number, t)
            case Action.NEW_BRUSH:
                session.activate(session.free_brush() or session.active, t)
            case Action.NEXT_BRUSH | Action.PREVIOUS_BRUSH:
                step = 1 if command is Action.NEXT_BRUSH else -1
                session.activate(min(max(session.active + step, 1), BRUSH_COUNT), t)
            case Action.REACH_FURTHER | Action.REACH_LESS:
                session.change_reach(1 if command is Action.REACH_FURTHER else -1, t)
            case TakeRing(count):
                session.take_ring(count, t)
            case StartFrom(point):
                session.start_from(point, t)
            case ColorBy(column):
                self.coloring.use(column)
            case Action.NEXT_COLOR:
                self.coloring.use(_after(self.coloring.column, [None, *self.coloring.columns]))
            case UseTechnique(name):
                session.switch_technique(name, t)
            case Action.NEXT_TECHNIQUE:
                session.switch_technique(_after(session.technique_name, [*session.techniques]), t)
            case UseStyle(style):
                self.style = style
            case Action.NEXT_STYLE:
                self.style = _after(self.style, self.styles)
            case Action.ZOOM_IN | Action.ZOOM_OUT | Action.FIT | Pan():
                self._move_camera(command, clock)

    def is_enabled(self, command: Command, frame: Frame) -> bool:
        session = self.session
        match command:
            case Action.UNDO:
                return session.history.can_undo
            case Action.REDO:
                return session.history.can_redo
            case Action.CLEAR:
                return session.has_members
            case Action.LAYOUT:
                return frame.relocated or (session.has_members and session.abilities.relocates)
            case Action.REACH_FURTHER | Action.REACH_LESS:
                return ring_of(frame) is not None
            case Action.NEW_BRUSH:
                return session.free_brush() not in (None, session.active)
            case Action.ZOOM_OUT | Action.FIT:
                return self.camera.zoom > 1
        return True

    def is_selected(self, command: Command) -> bool:
        session = self.session
        in_use = UseTechnique(session.technique_name), UseStyle(self.style)
        return command in (*in_use, TakeBrush(session.active), ColorBy(self.coloring.column))

    def interrupt(self, clock: float) -> None:
        """End any stroke and hover, as a dialog opens or the work is saved."""
        self._catch_up(clock, patient=True)
        for event in self.strokes.interrupt(clock):
            self.session.handle(event)

    def time(self, clock: float) -> float:
        return clock - self.strokes.start

    def frame(self, clock: float) -> Frame:
        self._catch_up(clock)
        self._aim(clock)
        frame = self.session.frame(self.time(clock))
        if self.session.is_building:
            self.last_input = clock  # its points have yet to move
        if not self.session.stroking:
            self._find_lens(frame)
        return frame

    def marks(self, frame: Frame, moving: bool = False) -> Marks:
        """They are taken to be on show from now on, for the pointer to aim at."""
        marks = super().marks(frame, moving)
        self._shown = (frame, marks)
        return marks

    def is_moving(self, frame: Frame, clock: float) -> bool:
        return frame.motion is not None and self.time(clock) < frame.motion.end

    def still_ms(self, clock: float) -> float:
        """For how long the user has done nothing."""
        return 0 if self.session.stroking else clock - self.last_input

    def is_busy(self, clock: float) -> bool:
        """Whether frames may change with no further input."""
        return self.still_ms(clock) < _SETTLED_MS

    def resting(self, clock: float) -> Position | None:
        """The pointer's position, once it has been still for a moment."""
        return self.strokes.position if self.still_ms(clock) >= tooltips.DELAY_MS else None

    def pointed(self, marks: Marks, clock: float) -> int | None:
        """The point that a tooltip is due for."""
        position = self.resting(clock)
        if position is None or not self.camera.covers(position):
            return None
        return tooltips.point_at(marks, self.camera, position)

    def _aim(self, clock: float) -> None:
        """At the point whose picture or text is under the pointer.

        Every input aims, so that a click does the same with or without a frame before it.
        """
        position, aimed = self.strokes.position, None
        if position and self._shown and not self.is_moving(self._shown[0], clock):
            marks = self._shown[1]
            if self.dataset.texts is not None:
                aimed = tooltips.point_at(marks, self.camera, position)
            elif marks.crowded:
                aimed = tooltips.picture_at(marks, self.camera, position)
        self.session.aim(aimed)

    def _move_camera(self, command: Command, clock: float) -> None:
        if self.session.stroking:
            return
        with self._following_camera(clock):
            if isinstance(command, Pan):
                self.camera.pan(command.dx, command.dy)
            elif command is Action.FIT:
                self.camera.reset()
            else:
                self._navigation.zoom(_ZOOM_STEP if command is Action.ZOOM_IN else 1 / _ZOOM_STEP)

    @contextmanager
    def _following_camera(self, clock: float) -> Iterator[None]:
        """Tell the technique if the view moves, since other points are then under the pointer."""
        before = self.camera.view
        yield
        if self.camera.view != before:
            self.session.set_zoom(self.camera.zoom, self.time(clock))
            if self.camera.covers(self.strokes.position):
                self.session.handle(self.strokes.event("move", clock))

    def _find_lens(self, frame: Frame) -> None:
        """A scattered brush may gather outside a zoomed view, which then goes there."""
        hull, brush = rim_of(frame), self.session.active
        before, self._lens_of = self._lens_of, None if hull is None else brush
        if hull is not None and before != brush:
            top_left, _, bottom_right, _ = self.camera.view.corners
            if (hull.max(axis=0) < top_left).any() or (hull.min(axis=0) > bottom_right).any():
                self.camera.look_at(hull.mean(axis=0))


def _needs_lens(item: Input | Command) -> bool:
    if isinstance(item, Input):
        return item.kind == "press" and item.primary
    return item is Action.LAYOUT


def _after(item: _Item, items: Sequence[_Item]) -> _Item:
    return items[(items.index(item) + 1) % len(items)]
