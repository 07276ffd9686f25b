"""Data-driven brushing (Martin and Ward, 1995)."""

from typing import ClassVar

import numpy as np
from numba import njit

from dbstudy.brushing.controls import Controls
from dbstudy.brushing.frame import Outline, OutlineRole
from dbstudy.brushing.painter import Point, within_box
from dbstudy.brushing.phrases import Phrase
from dbstudy.brushing.technique import Gesture
from dbstudy.brushing.techniques.dragged_shape import SHAPE_CONTROLS, DraggedShape


class DataDrivenBrushing(DraggedShape):
    """Selects everything in the smallest MD box that holds the points in the dragged box."""

    title: ClassVar[str] = "Data-driven brushing"
    gesture: ClassVar[Gesture] = "box"
    controls: ClassVar[Controls] = (
        (Phrase("drag"), Phrase("select_with_box")),
        *SHAPE_CONTROLS,
    )

    def enclosed(self, start: Point, end: Point) -> np.ndarray:
        return within_box(self.scene.layout, start, end)

    def selected(self, enclosed: np.ndarray, start: Point) -> np.ndarray:
        return np.flatnonzero(_in_bounding_box(self.scene.neighborhood.data, enclosed))

    def outline(self, role: OutlineRole, start: Point, end: Point) -> Outline:
        return Outline.box(role, start, end)


@njit(cache=True, nogil=True)
def _in_bounding_box(data: np.ndarray, enclosed: np.ndarray) -> np.ndarray:
    count, dimensions = data.shape
    low, high = data[enclosed[0]].copy(), data[enclosed[0]].copy()
    for i in enclosed:
        for column in range(dimensions):
            low[column] = min(low[column], data[i, column])
            high[column] = max(high[column], data[i, column])
    inside = np.ones(count, dtype=np.bool_)
    for i in range(count):
        for column in range(dimensions):
            if not low[column] <= data[i, column] <= high[column]:
                inside[i] = False
                break
    return inside
