"""From inputs, as real hardware sends them, to a technique's events."""

import math

from dbstudy.brushing.events import Event, EventKind
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.inputs import Input, WheelSteps
from dbstudy.interaction.rect import Position


class StrokeTracker:
    """Every stroke that it begins, it ends once. An input's `t` less `start` is the event's."""

    def __init__(self, camera: Camera, start: float = 0.0) -> None:
        self.camera = camera
        self.start = start
        self.position: Position | None = None
        """The pointer on the logical screen, if it is known."""
        self.pressed = False
        self.shift = self.ctrl = False
        self.over_canvas = False
        self._wheel = WheelSteps()

    def follow(self, given: Input) -> list[Event]:
        if given.shift is None or given.ctrl is None:
            return self._follow(given)
        return self._set_modifiers(given.t, given.shift, given.ctrl) + self._follow(given)

    def interrupt(self, t: float) -> list[Event]:
        """End any stroke and hover: the focus is gone, or a dialog opens."""
        released = self._release(t) if self.pressed else []
        return released + self._set_modifiers(t, False, False) + self._leave(t)

    def event(self, kind: EventKind, t: float, amount: float = 0.0) -> Event:
        """An event at the pointer, such as `cancel` or `layout`; `t` is on the inputs' clock."""
        x, y = self.camera.to_canvas(self.position or self.camera.rect.center)
        # Rounding keeps records short; a hundredth of a pixel survives the deepest zoom.
        digits = 2 + math.ceil(math.log10(self.camera.zoom))
        x, y = round(float(x), digits), round(float(y), digits)
        return Event(t - self.start, kind, x, y, self.shift, self.ctrl, amount)

    def _follow(self, given: Input) -> list[Event]:
        match given.kind:
            case "move":
                missed_release = self.pressed and not given.held
                released = self._release(given.t) if missed_release else []
                return released + self._move(given)
            case "press" if given.primary:
                return self._press(given)
            case "release" if given.primary and self.pressed:
                return self._arrive(given) + self._release(given.t)
            case "wheel" if self.over_canvas:
                steps = self._wheel.add(given.amount)
                return [self.event("wheel", given.t, steps)] if steps else []
            case "key_down" if given.key == " ":
                return [self.event("relocate", given.t)]
            case "blur":
                return self.interrupt(given.t)
            case "leave" if not self.pressed:
                return self._leave(given.t)
        return []

    def _move(self, given: Input) -> list[Event]:
        self.position = given.position
        if self.pressed or self.camera.covers(given.position):
            self.over_canvas = True
            return [self.event("move", given.t)]
        return self._leave(given.t)

    def _arrive(self, given: Input) -> list[Event]:
        """A touch screen presses and releases in places that it never moved to."""
        there = self.over_canvas and given.position == self.position
        return [] if there else self._move(given)

    def _press(self, given: Input) -> list[Event]:
        events = self._release(given.t) if self.pressed else []
        events += self._arrive(given)
        if self.over_canvas:
            self.pressed = True
            events.append(self.event("down", given.t))
        return events

    def _release(self, t: float) -> list[Event]:
        self.pressed = False
        return [self.event("up", t)] + ([] if self.camera.covers(self.position) else self._leave(t))

    def _leave(self, t: float) -> list[Event]:
        was_over, self.over_canvas = self.over_canvas, False
        return [self.event("leave", t)] if was_over else []

    def _set_modifiers(self, t: float, shift: bool, ctrl: bool) -> list[Event]:
        if (shift, ctrl) == (self.shift, self.ctrl):
            return []
        self.shift, self.ctrl = shift, ctrl
        return [self.event("modifiers", t)]
