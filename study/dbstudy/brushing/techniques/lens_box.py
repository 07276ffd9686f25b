"""The box that can stand in for the round painter in distortion-aware brushing."""

import math

import numpy as np

from dbstudy.brushing.frame import Outline
from dbstudy.brushing.motion import Motion
from dbstudy.brushing.painter import Painter, Point, within_box


class LensBox:
    """Runs from `corner` to the painter's position."""

    def __init__(self, painter: Painter) -> None:
        self._painter = painter
        self.corner: Point = painter.position

    def is_click(self, tremor: float) -> bool:
        return math.dist(self.corner, self._painter.position) <= tremor / self._painter.zoom

    def enclosed(self, motion: Motion, t: float) -> np.ndarray:
        """The points that are in it at `t`, and will come to rest there."""
        corners = self.corner, self._painter.position
        arriving = within_box(motion.target, *corners)
        return arriving[within_box(motion.of(arriving).at(t), *corners)]

    def outline(self) -> Outline:
        painter = self._painter
        return Outline.box(
            "eraser" if painter.erasing else "painter", self.corner, painter.position
        )
