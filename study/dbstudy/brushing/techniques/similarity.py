"""Similarity brushing (Novotný and Hauser, 2006)."""

from typing import ClassVar

import numpy as np

from dbstudy.brushing.abilities import Abilities
from dbstudy.brushing.controls import Control, Controls
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame
from dbstudy.brushing.inspection import Inspector
from dbstudy.brushing.neighbors.md_balls import count_balls, distances_to_rank
from dbstudy.brushing.painter import Painter
from dbstudy.brushing.phrases import Phrase
from dbstudy.brushing.scene import Scene
from dbstudy.brushing.technique import Gesture

_STARTING_NEIGHBOR = 5
STEPS_TO_STARTING_RADIUS = 10
_MOST_STEPS = 40


class SimilarityBrushing:
    """Selects the painted points and all points within an MD radius of any of them.

    The eraser unpaints the painted points that it covers. With `similarity_erasing = "sources"`
    it unpaints whatever selects a covered point, and so always clears what it covers.
    Points that the brush held beforehand stay, whatever the radius, until they are erased.
    """

    title: ClassVar[str] = "Similarity brushing"
    gesture: ClassVar[Gesture] = "paint"
    controls: ClassVar[Controls] = (
        (Phrase("drag"), Phrase("paint_similar")),
        Control(Phrase("shift_drag"), Phrase("erase"), similarity_erasing="sources"),
        Control(Phrase("shift_drag"), Phrase("erase_painted"), similarity_erasing="painted"),
        (Phrase("wheel"), Phrase("painter_size")),
        (Phrase("ctrl_wheel"), Phrase("similarity_range")),
    )
    abilities = Abilities(erases=True, paints=True, has_range=True)

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._inspector = Inspector(scene)
        self._painter = Painter(scene.settings)
        self._erases_sources = scene.settings.similarity_erasing == "sources"
        data, neighbors = scene.neighborhood.data, scene.neighborhood.neighbors
        rank = min(_STARTING_NEIGHBOR, neighbors.shape[1]) - 1
        self._starting_radius = float(np.median(distances_to_rank(data, neighbors, rank)))
        self._steps = STEPS_TO_STARTING_RADIUS
        self._adopt_brush()

    @property
    def painted(self) -> np.ndarray:
        """The indices of the points that the painter itself took, without their extension."""
        return np.flatnonzero(self._painted)

    def handle(self, event: Event) -> None:
        painter = self._painter
        stroking = painter.down or event.kind == "down"
        painter.follow(event)
        if event.kind == "refresh":
            self._adopt_brush()
        elif event.kind == "wheel" and event.ctrl:
            self._resize(round(event.amount))
        elif stroking:
            covered = painter.swept(self._scene.layout)
            (self._erase if painter.erasing else self._paint)(covered)

    def frame(self, t: float) -> Frame:
        painter = self._painter
        opacity, colors = self._inspector.shade(painter.pointer, radius=painter.radius)
        share = self._steps / STEPS_TO_STARTING_RADIUS
        return Frame(
            self._scene.layout,
            opacity,
            colors,
            painter.outlines(),
            Phrase("range_status", {"percent": round(100 * share)}),
            range=share,
            painted=None if self._erases_sources else self.painted,
        )

    def _adopt_brush(self) -> None:
        brushes = self._scene.brushes
        self._inherited = brushes.labels == brushes.active
        self._painted = np.zeros(len(brushes.labels), dtype=bool)
        self._support = np.zeros(len(brushes.labels), dtype=np.int32)

    def _paint(self, covered: np.ndarray) -> None:
        brushes = self._scene.brushes
        free = np.isin(brushes.labels[covered], (0, brushes.active))
        fresh = covered[free & ~self._painted[covered]]
        if fresh.size:
            self._painted[fresh] = True
            self._count(fresh, 1, self._support)
            self._select()

    def _erase(self, covered: np.ndarray) -> None:
        brushes = self._scene.brushes
        covered = covered[brushes.labels[covered] == brushes.active]
        if covered.size:
            reached = self._in_range_of(covered) if self._erases_sources else covered
            culprits = reached[self._painted[reached]]
            self._painted[culprits] = False
            self._inherited[covered] = False
            self._count(culprits, -1, self._support)
            self._select()

    def _in_range_of(self, centres: np.ndarray) -> np.ndarray:
        counts = np.zeros_like(self._support)
        self._count(centres, 1, counts)
        return np.flatnonzero(counts)

    def _resize(self, steps: int) -> None:
        self._steps = min(max(self._steps + steps, 0), _MOST_STEPS)
        self._support[:] = 0
        self._count(np.flatnonzero(self._painted), 1, self._support)
        self._select()

    def _count(self, centres: np.ndarray, step: int, counts: np.ndarray) -> None:
        neighborhood = self._scene.neighborhood
        radius = self._starting_radius * (self._steps / STEPS_TO_STARTING_RADIUS)
        count_balls(neighborhood.data, neighborhood.neighbors, centres, radius, step, counts)

    def _select(self) -> None:
        brushes = self._scene.brushes
        brushes.remove(brushes.members)
        brushes.add(np.flatnonzero(self._inherited | (self._support > 0)))
