"""A plain lasso: it selects what it encloses on screen and ignores the MD space."""

import numpy as np
from matplotlib.path import Path

from dbstudy.brushing import Abilities, Event, Frame, Inspector, Outline, Scene


class Lasso:
    title = "Lasso"
    gesture = "lasso"
    abilities = Abilities(erases=True)
    controls = (
        ("Drag", "Draw around points"),
        ("Shift + drag", "Erase inside the loop"),
        ("Escape", "Cancel the loop"),
    )

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.inspector = Inspector(scene)
        self.pointer: tuple[float, float] | None = None
        self.loop: list[tuple[float, float]] = []
        self.erasing = False

    def handle(self, event: Event) -> None:
        if event.kind == "move":
            self.pointer = (event.x, event.y)
            if self.loop:
                self.loop.append(self.pointer)
        elif event.kind == "down":
            self.loop, self.erasing = [(event.x, event.y)], event.shift
        elif event.kind == "up" and self.loop:
            brushes = self.scene.brushes
            (brushes.remove if self.erasing else brushes.add)(self.enclosed())
            self.loop = []
        elif event.kind in ("cancel", "refresh"):
            self.loop = []
        elif event.kind == "leave":
            self.pointer = None

    def frame(self, t: float) -> Frame:
        if not self.loop:
            opacity, colors = self.inspector.shade(self.pointer)
            return Frame(self.scene.layout, opacity, colors, self.inspector.probe(self.pointer))
        preview = self.scene.brushes.preview(self.enclosed(), erasing=self.erasing)
        opacity, colors = self.inspector.shade(labels=preview)
        outline = Outline("eraser" if self.erasing else "painter", np.array(self.loop))
        return Frame(self.scene.layout, opacity, colors, (outline,), cancellable=True)

    def enclosed(self) -> np.ndarray:
        return np.flatnonzero(Path(self.loop).contains_points(self.scene.layout))
