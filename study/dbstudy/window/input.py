"""From SDL's events, as real hardware sends them, to inputs that need no toolkit."""

import pygame

from dbstudy.brushing.events import Event
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.inputs import Input, InputKind
from dbstudy.interaction.strokes import StrokeTracker
from dbstudy.window.keyboard import key_of

COMMAND_KEYS = pygame.KMOD_CTRL | pygame.KMOD_GUI
"""Command counts as Ctrl, since macOS may keep Ctrl+wheel for its own zoom."""
_BUTTONS = (pygame.BUTTON_LEFT, pygame.BUTTON_MIDDLE, pygame.BUTTON_RIGHT)
_KINDS: dict[int, InputKind] = {
    pygame.MOUSEBUTTONDOWN: "press",
    pygame.MOUSEBUTTONUP: "release",
    pygame.KEYDOWN: "key_down",
    pygame.KEYUP: "key_up",
    pygame.WINDOWLEAVE: "leave",
    pygame.WINDOWFOCUSLOST: "blur",
}


def is_press(event: pygame.Event) -> bool:
    """The primary button only: pygame also reports the wheel as buttons 4 and 5."""
    return event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT


def is_release(event: pygame.Event) -> bool:
    return event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT


def is_key(event: pygame.Event, *keys: int) -> bool:
    return event.type == pygame.KEYDOWN and event.key in keys


def is_letter(event: pygame.Event, letter: str) -> bool:
    return event.type == pygame.KEYDOWN and key_of(event) == letter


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


def to_input(event: pygame.Event, shift: bool) -> Input | None:
    """`shift` is whether that key is held, which SDL's wheel events do not say."""
    match event.type:
        case pygame.MOUSEMOTION:
            held, dragging = bool(event.buttons[0]), any(event.buttons)
            return Input(event.t, "move", event.pos, held=held, dragging=dragging)
        case pygame.MOUSEBUTTONDOWN | pygame.MOUSEBUTTONUP if event.button in _BUTTONS:
            primary = event.button == pygame.BUTTON_LEFT
            return Input(event.t, _KINDS[event.type], event.pos, primary)
        case pygame.MOUSEWHEEL:
            return Input(event.t, "wheel", amount=wheel_turn(event, shift))
        case pygame.KEYDOWN | pygame.KEYUP:
            shift, ctrl = modifiers(event.mod)
            return Input(event.t, _KINDS[event.type], shift=shift, ctrl=ctrl, key=key_of(event))
        case pygame.WINDOWLEAVE | pygame.WINDOWFOCUSLOST:
            return Input(event.t, _KINDS[event.type])
    return None


def modifiers(mod: int) -> tuple[bool, bool]:
    """Whether Shift is held, and whether Ctrl is."""
    return bool(mod & pygame.KMOD_SHIFT), bool(mod & COMMAND_KEYS)


class CanvasInput(StrokeTracker):
    """Feed it every event of `Display.events`."""

    def __init__(self, camera: Camera, start: float = 0.0) -> None:
        super().__init__(camera, start)
        self.shift, self.ctrl = modifiers(pygame.key.get_mods())

    def translate(self, event: pygame.Event) -> list[Event]:
        given = to_input(event, self.shift)
        return self.follow(given) if given else []
