"""What a key means, in the terms of `Input.key`."""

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
}


def key_of(event: pygame.Event) -> str:
    if event.key in _NAMES:
        return _NAMES[event.key]
    sign, place = getattr(event, "unicode", ""), getattr(event, "scancode", 0)
    if sign in ("+", "-", "=", "?"):
        return sign
    # Digits go by the key's place, as French layouts need Shift for them.
    for first in (pygame.KSCAN_1, pygame.KSCAN_KP_1):
        if sign and first <= place < first + 10:
            return str((place - first + 1) % 10)
    if event.key < 128:
        return chr(event.key)
    # On a layout with no Latin letters, such as Russian, the key in that letter's place counts.
    is_letter = pygame.KSCAN_A <= place <= pygame.KSCAN_Z
    return chr(ord("a") + place - pygame.KSCAN_A) if is_letter else ""
