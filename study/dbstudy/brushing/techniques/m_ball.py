"""M-ball brushing (Aupetit, Heulot and Fekete, 2014)."""

import math
from typing import ClassVar

import numpy as np

from dbstudy.brushing.controls import Controls
from dbstudy.brushing.frame import Outline, OutlineRole
from dbstudy.brushing.neighbors.nearest import squared_distances
from dbstudy.brushing.painter import Point, within_circle
from dbstudy.brushing.phrases import Phrase
from dbstudy.brushing.technique import Gesture
from dbstudy.brushing.techniques.dragged_shape import SHAPE_CONTROLS, DraggedShape


class MBallBrushing(DraggedShape):
    """Selects the points in the dragged circle that also lie in an MD ball.

    The ball is centred on the point nearest the circle's centre, and reaches the enclosed point
    that is farthest from that one on screen.
    """

    title: ClassVar[str] = "M-ball brushing"
    gesture: ClassVar[Gesture] = "circle"
    controls: ClassVar[Controls] = (
        (Phrase("drag"), Phrase("select_with_circle")),
        *SHAPE_CONTROLS,
    )

    def enclosed(self, start: Point, end: Point) -> np.ndarray:
        return within_circle(self.scene.layout, start, math.dist(start, end))

    def selected(self, enclosed: np.ndarray, start: Point) -> np.ndarray:
        positions = self.scene.layout[enclosed]
        centre = np.square(positions - start).sum(axis=1).argmin()
        rim = np.square(positions - positions[centre]).sum(axis=1).argmax()
        distances = squared_distances(self.scene.neighborhood.data, enclosed[centre], enclosed)
        return enclosed[distances <= distances[rim]]

    def outline(self, role: OutlineRole, start: Point, end: Point) -> Outline:
        return Outline.circle(role, *start, math.dist(start, end))
