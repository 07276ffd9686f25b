"""From SDL's events, as real hardware sends them, to a technique's events."""

import math

import pygame

from dbstudy.brushing.events import Event, EventKind
from dbstudy.window.camera import Camera

COMMAND_KEYS = pygame.KMOD_CTRL | pygame.KMOD_GUI
"""Command counts as Ctrl, since macOS may keep Ctrl+wheel for its own zoom."""


def is_press(event: pygame.Event) -> bool:
    """The primary button only: pygame also reports the wheel as buttons 4 and 5."""
    return event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT


def is_release(event: pygame.Event) -> bool:
    return event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT


def is_key(event: pygame.Event, *keys: int) -> bool:
    return event.type == pygame.KEYDOWN and event.key in keys


def is_letter(event: pygame.Event, letter: str) -> bool:
    """On a layout with no Latin letters, such as Russian, the key in that letter's place counts."""
    if event.type != pygame.KEYDOWN:
        return False
    if event.key < 128:
        return event.key == ord(letter)
    return getattr(event, "scancode", None) == pygame.KSCAN_A + ord(letter) - ord("a")


def wheel_steps(event: pygame.Event) -> tuple[float, float]:
    """How far it scrolls sideways and upwards.

    SDL 2 adds a trackpad's fractions up into `x` and `y`, and pygame drops the events in which
    both are still 0, so the precise values that do arrive add up to far too little. They count
    only where an event has no whole step.
    """
    return (event.x, event.y) if event.x or event.y else (event.precise_x, event.precise_y)


def wheel_turn(event: pygame.Event, shift: bool) -> float:
    """Steps away from the user, whatever the system's "natural scrolling" setting."""
    sideways, turn = wheel_steps(event)
    if shift and not turn:  # macOS sends Shift+wheel sideways
        turn = -sideways
    return -turn if event.flipped else turn


class CanvasInput:
    """Feed it every event of `Display.events`. Their `.t` less `start` is the technique's time."""

    def __init__(self, camera: Camera, start: float = 0.0) -> None:
        self.camera = camera
        self.start = start
        self.position: tuple[float, float] | None = None
        """The pointer on the logical screen, if it is known."""
        self.pressed = False
        self.shift, self.ctrl = _modifiers(pygame.key.get_mods())
        self._over_canvas = False
        self._wheel = 0.0

    def translate(self, event: pygame.Event) -> list[Event]:
        if event.type == pygame.MOUSEMOTION:
            missed_release = self.pressed and not event.buttons[0]
            released = self._release(event.t) if missed_release else []
            return released + self._move(event.t, event.pos)
        if is_press(event):
            return self._press(event)
        if is_release(event) and self.pressed:
            return self._arrive(event) + self._release(event.t)
        if event.type == pygame.MOUSEWHEEL and self._over_canvas:
            return self._scroll(event)
        if event.type in (pygame.KEYDOWN, pygame.KEYUP):
            return self._set_modifiers(event.t, event.mod)
        if event.type == pygame.WINDOWFOCUSLOST:
            return self.interrupt(event.t)
        if event.type == pygame.WINDOWLEAVE and not self.pressed:
            return self._leave(event.t)
        return []

    def interrupt(self, t: float) -> list[Event]:
        """End any stroke and hover: the focus is gone, or a dialog opens."""
        released = self._release(t) if self.pressed else []
        return released + self._set_modifiers(t, 0) + self._leave(t)

    def event(self, kind: EventKind, t: float, amount: float = 0.0) -> Event:
        """An event at the pointer, such as `cancel` or `layout`; `t` is on the display's clock."""
        x, y = self.camera.to_canvas(self.position or self.camera.rect.center)
        # Rounding keeps records short; a hundredth of a pixel survives the deepest zoom.
        digits = 2 + math.ceil(math.log10(self.camera.zoom))
        x, y = round(float(x), digits), round(float(y), digits)
        return Event(t - self.start, kind, x, y, self.shift, self.ctrl, amount)

    def _move(self, t: float, position: tuple[float, float]) -> list[Event]:
        self.position = position
        if self.pressed or self.camera.rect.collidepoint(position):
            self._over_canvas = True
            return [self.event("move", t)]
        return self._leave(t)

    def _arrive(self, event: pygame.Event) -> list[Event]:
        """A touch screen presses and releases in places that it never moved to."""
        there = self._over_canvas and event.pos == self.position
        return [] if there else self._move(event.t, event.pos)

    def _press(self, event: pygame.Event) -> list[Event]:
        events = self._release(event.t) if self.pressed else []
        events += self._arrive(event)
        if self._over_canvas:
            self.pressed = True
            events.append(self.event("down", event.t))
        return events

    def _release(self, t: float) -> list[Event]:
        self.pressed = False
        inside = self.position is not None and self.camera.rect.collidepoint(self.position)
        return [self.event("up", t)] + ([] if inside else self._leave(t))

    def _leave(self, t: float) -> list[Event]:
        was_over, self._over_canvas = self._over_canvas, False
        return [self.event("leave", t)] if was_over else []

    def _scroll(self, event: pygame.Event) -> list[Event]:
        turn = wheel_turn(event, self.shift)
        if turn * self._wheel < 0:
            self._wheel = 0.0
        self._wheel += turn
        steps = math.trunc(round(self._wheel, 4))
        self._wheel -= steps
        return [self.event("wheel", event.t, steps)] if steps else []

    def _set_modifiers(self, t: float, mod: int) -> list[Event]:
        if _modifiers(mod) == (self.shift, self.ctrl):
            return []
        self.shift, self.ctrl = _modifiers(mod)
        return [self.event("modifiers", t)]


def _modifiers(mod: int) -> tuple[bool, bool]:
    return bool(mod & pygame.KMOD_SHIFT), bool(mod & COMMAND_KEYS)
