"""What a key means on any layout, in the terms of `Input.key`."""

from collections.abc import Sequence
from itertools import pairwise

import pygame

_NAMES = {
    pygame.K_ESCAPE: "Escape",
    pygame.K_DELETE: "Delete",
    pygame.K_BACKSPACE: "Backspace",
    pygame.K_HOME: "Home",
    pygame.K_PAGEUP: "PageUp",
    pygame.K_PAGEDOWN: "PageDown",
    pygame.K_LEFT: "ArrowLeft",
    pygame.K_RIGHT: "ArrowRight",
    pygame.K_UP: "ArrowUp",
    pygame.K_DOWN: "ArrowDown",
    pygame.K_F1: "F1",
    pygame.K_F2: "F2",
    pygame.K_SPACE: " ",
    pygame.K_KP_PLUS: "+",
    pygame.K_KP_MINUS: "-",
}
_WITHOUT_NUM_LOCK = {
    pygame.K_KP_2: "ArrowDown",
    pygame.K_KP_3: "PageDown",
    pygame.K_KP_4: "ArrowLeft",
    pygame.K_KP_6: "ArrowRight",
    pygame.K_KP_7: "Home",
    pygame.K_KP_8: "ArrowUp",
    pygame.K_KP_9: "PageUp",
}
_SIGNS = tuple("+-=?,.[]")


def read_signs() -> None:
    """Have keys report the signs that they type.

    SDL knows a layout's signs only while text input is on. Without it, a French - and a French 6
    are the very same event, and so are a Swiss + and a US !.
    """
    pygame.key.start_text_input()


def attach_signs(events: Sequence[pygame.Event]) -> None:
    """Of two presses of one key during a slow frame, pygame gives only the first its sign."""
    for pressed, typed in pairwise(events):
        if (pressed.type, typed.type) == (pygame.KEYDOWN, pygame.TEXTINPUT):
            pressed.unicode = typed.text


def yield_to_input_method(event: pygame.Event) -> None:
    """An input method that composes, as for Japanese, would swallow the keys. They come first."""
    if event.type == pygame.TEXTEDITING and event.text.isalpha():
        pygame.key.stop_text_input()


def is_keystroke(event: pygame.Event) -> bool:
    """Shift, Ctrl, Alt and Command alone are none: they are the start of one."""
    return event.type == pygame.KEYDOWN and not pygame.K_LCTRL <= event.key <= pygame.K_MODE


def key_of(event: pygame.Event) -> str:
    if event.key in _NAMES:
        return _NAMES[event.key]
    typed, place = getattr(event, "unicode", ""), getattr(event, "scancode", 0)
    if pygame.KSCAN_KP_1 <= place <= pygame.KSCAN_KP_0:
        is_digit = typed or event.mod & pygame.KMOD_NUM
        return (
            _digit(place - pygame.KSCAN_KP_1) if is_digit else _WITHOUT_NUM_LOCK.get(event.key, "")
        )
    if event.key == pygame.K_SLASH and event.mod & pygame.KMOD_SHIFT and typed == "/":
        return "?"  # as reported with text input off
    if typed in _SIGNS:
        return typed
    # By the key's place, as French layouts need Shift for digits.
    if pygame.KSCAN_1 <= place <= pygame.KSCAN_0:
        return _digit(place - pygame.KSCAN_1)
    if 0 < event.key < 128:
        is_letter = chr(event.key).isalpha()
        return chr(event.key) if is_letter or not typed else typed
    # On a layout with no Latin letters, such as Russian, the key in that letter's place counts.
    is_letter = pygame.KSCAN_A <= place <= pygame.KSCAN_Z
    return chr(ord("a") + place - pygame.KSCAN_A) if is_letter else ""


def _digit(place: int) -> str:
    return str((place + 1) % 10)
