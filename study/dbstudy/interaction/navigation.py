"""Zooming and panning by mouse. The plain wheel and the left button belong to the technique."""

from dbstudy.interaction.camera import Camera
from dbstudy.interaction.inputs import Input
from dbstudy.interaction.rect import Position

_WHEEL_STEP = 1.2


class Navigation:
    """`overview` is a small view of the whole canvas, in which a drag steers the camera."""

    def __init__(self, camera: Camera, overview: Camera | None) -> None:
        self._camera = camera
        self._overview = overview
        self._pointer: Position = (-1.0, -1.0)
        self._space_held = False
        self._panning = False
        self._steering = False

    def handle(self, given: Input) -> bool:
        """Return whether the input was for the view, and so not for the technique."""
        match given.kind:
            case "move":
                self._drag(given)
            case "press":
                return self._press(given)
            case "release":
                self._panning = self._steering = False
            case "wheel":
                return self._scroll(_WHEEL_STEP**given.amount)
            case "key_down" | "key_up" if given.key == " ":
                self._space_held = given.kind == "key_down"
            case "blur":
                self._space_held = self._panning = self._steering = False
        return False

    def zoom(self, factor: float) -> None:
        """About the pointer, or about the middle where the pointer is elsewhere."""
        camera = self._camera
        anchor = self._pointer if camera.covers(self._pointer) else camera.rect.center
        camera.zoom_at(anchor, factor)

    def _drag(self, given: Input) -> None:
        (x, y), self._pointer = self._pointer, given.position
        if not (given.dragging or given.held):
            self._panning = self._steering = False
        elif self._panning:
            self._camera.pan(given.position[0] - x, given.position[1] - y)
        elif self._steering:
            self._steer()

    def _press(self, given: Input) -> bool:
        self._pointer = given.position
        if given.primary and self._over_overview():
            self._steering = True
            self._steer()
        elif not given.primary or self._space_held:
            self._panning = self._camera.covers(given.position)
        return self._panning or self._steering

    def _scroll(self, factor: float) -> bool:
        if not (self._over_overview() or self._space_held or self._panning):
            return False
        self.zoom(factor)
        if self._over_overview():
            self._steer()
        return True

    def _over_overview(self) -> bool:
        return self._overview is not None and self._overview.covers(self._pointer)

    def _steer(self) -> None:
        if self._overview:
            self._camera.look_at(self._overview.to_canvas(self._pointer))
