"""Zooming and panning. The plain wheel and the left button belong to the technique."""

import pygame

from dbstudy.window.camera import Camera
from dbstudy.window.explorer.plot import Plot
from dbstudy.window.explorer.regions import CANVAS, OVERVIEW
from dbstudy.window.input import is_key, is_press, is_release, wheel_turn

ZOOM_STEP = 1.5
_WHEEL_STEP = 1.2
_PAN_BUTTONS = (pygame.BUTTON_MIDDLE, pygame.BUTTON_RIGHT)
_KEY_PANS = {
    pygame.K_LEFT: (60, 0),
    pygame.K_RIGHT: (-60, 0),
    pygame.K_UP: (0, 60),
    pygame.K_DOWN: (0, -60),
}
_SIGN_ZOOMS = {"+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP}


class Navigation:
    def __init__(self, plot: Plot, overview: Camera) -> None:
        self._plot = plot
        self._camera = plot.camera
        self._overview = overview
        self._pointer: tuple[float, float] = (-1.0, -1.0)
        self._space_held = False
        self._panning = False
        self._steering = False

    def handle(self, event: pygame.Event) -> bool:
        """Return whether the event was for the view, and so not for the technique."""
        if event.type == pygame.MOUSEMOTION:
            self._drag(event)
        elif event.type == pygame.MOUSEBUTTONDOWN:
            return self._press(event)
        elif event.type == pygame.MOUSEBUTTONUP:
            if is_release(event) or event.button in _PAN_BUTTONS:
                self._panning = self._steering = False
        elif event.type == pygame.MOUSEWHEEL:
            return self._scroll(event)
        elif event.type in (pygame.KEYDOWN, pygame.KEYUP):
            self._key(event)
        elif event.type == pygame.WINDOWFOCUSLOST:
            self._space_held = self._panning = self._steering = False
        return False

    def _drag(self, event: pygame.Event) -> None:
        (x, y), self._pointer = self._pointer, event.pos
        if not any(event.buttons):
            self._panning = self._steering = False
        elif self._panning:
            self._camera.pan(event.pos[0] - x, event.pos[1] - y)
        elif self._steering:
            self._plot.look_at(self._overview.to_canvas(event.pos))

    def _press(self, event: pygame.Event) -> bool:
        self._pointer = event.pos
        if is_press(event) and OVERVIEW.collidepoint(event.pos):
            self._steering = True
            self._plot.look_at(self._overview.to_canvas(event.pos))
        elif event.button in _PAN_BUTTONS or (is_press(event) and self._space_held):
            self._panning = CANVAS.collidepoint(event.pos)
        return self._panning or self._steering

    def _scroll(self, event: pygame.Event) -> bool:
        factor = _WHEEL_STEP ** wheel_turn(event, shift=False)
        if OVERVIEW.collidepoint(self._pointer):
            self._camera.zoom_at(CANVAS.center, factor)
            self._plot.look_at(self._overview.to_canvas(self._pointer))
        elif self._space_held or self._panning:
            self._zoom(factor)
        else:
            return False
        return True

    def _key(self, event: pygame.Event) -> None:
        if event.key == pygame.K_SPACE:
            self._space_held = event.type == pygame.KEYDOWN
        elif is_key(event, *_KEY_PANS):
            self._camera.pan(*_KEY_PANS[event.key])
        elif is_key(event, pygame.K_HOME):
            self._camera.reset()
        elif event.type == pygame.KEYDOWN and event.unicode in _SIGN_ZOOMS:
            self._zoom(_SIGN_ZOOMS[event.unicode])

    def _zoom(self, factor: float) -> None:
        over_canvas = CANVAS.collidepoint(self._pointer)
        self._camera.zoom_at(self._pointer if over_canvas else CANVAS.center, factor)
