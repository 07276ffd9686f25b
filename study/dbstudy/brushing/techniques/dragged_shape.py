"""The gesture that data-driven and M-ball brushing share: drag a shape, release to select."""

from abc import ABC, abstractmethod

import numpy as np

from dbstudy.brushing.abilities import Abilities
from dbstudy.brushing.controls import Control
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame, Outline, OutlineRole
from dbstudy.brushing.inspection import Inspector
from dbstudy.brushing.painter import Painter, Point
from dbstudy.brushing.phrases import Phrase
from dbstudy.brushing.scene import Scene
from dbstudy.brushing.settings import Settings

SHAPE_CONTROLS = (
    Control(Phrase("shift_drag"), Phrase("erase_in_shape"), shape_erasing=True),
    (Phrase("escape_key"), Phrase("cancel_shape")),
)


class DraggedShape(ABC):
    """Strokes add up, and the frame previews what a release would do."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._inspector = Inspector(scene)
        self._pointer = Painter(scene.settings)
        self._start: Point | None = None
        self._last_stroke: tuple[tuple[Point, Point, bool], np.ndarray] | None = None

    @staticmethod
    def abilities(settings: Settings) -> Abilities:
        return Abilities(erases=settings.shape_erasing)

    @abstractmethod
    def enclosed(self, start: Point, end: Point) -> np.ndarray:
        """The points inside the shape on screen."""

    @abstractmethod
    def selected(self, enclosed: np.ndarray, start: Point) -> np.ndarray:
        """The points that one or more enclosed points select in the MD space."""

    @abstractmethod
    def outline(self, role: OutlineRole, start: Point, end: Point) -> Outline: ...

    def handle(self, event: Event) -> None:
        self._pointer.follow(event)
        if event.kind == "down":
            self._start = self._pointer.position
        elif event.kind == "up" and self._start is not None:
            brushes = self.scene.brushes
            (brushes.remove if self._erasing else brushes.add)(self._stroke(self._start))
            self._start = None
        elif event.kind in ("cancel", "refresh"):
            self._start = None

    def frame(self, t: float) -> Frame:
        return self._hovering() if self._start is None else self._dragging(self._start)

    @property
    def _erasing(self) -> bool:
        return self._pointer.erasing and self.scene.settings.shape_erasing

    def _stroke(self, start: Point) -> np.ndarray:
        stroke = (start, self._pointer.position, self._erasing)
        if self._last_stroke is None or self._last_stroke[0] != stroke:
            points = self.enclosed(start, self._pointer.position)
            if points.size and not self._erasing:
                points = self.selected(points, start)
            self._last_stroke = (stroke, points)
        return self._last_stroke[1]

    def _hovering(self) -> Frame:
        position = self._pointer.position if self._pointer.present else None
        probe = self._inspector.probe(position, radius=self._pointer.radius)
        opacity, colors = self._inspector.shade(
            position if probe else None, radius=self._pointer.radius
        )
        return Frame(self.scene.layout, opacity, colors, probe)

    def _dragging(self, start: Point) -> Frame:
        labels = self.scene.brushes.preview(self._stroke(start), erasing=self._erasing)
        opacity, colors = self._inspector.shade(labels=labels)
        shape = self.outline(
            "eraser" if self._erasing else "painter", start, self._pointer.position
        )
        return Frame(self.scene.layout, opacity, colors, (shape,), cancellable=True)
