"""A small view of the original layout, which shows where the brushes and the view are."""

import numpy as np

from dbstudy.brushing import Frame, Scene
from dbstudy.interaction.camera import Camera
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.explorer.colouring import LARGE, Colouring
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.plot import draw_outline
from dbstudy.window.explorer.regions import OVERVIEW
from dbstudy.window.pen import Pen

_UNBRUSHED_OPACITY = 0.3
_MOST_COLOURED = 2000


class Overview:
    def __init__(self, scene: Scene, outline: tuple[np.ndarray, ...]) -> None:
        self._layout = scene.layout
        self._outline = outline
        self._canvas = Canvas(OVERVIEW, scene.settings)
        self._layer = Layer(OVERVIEW.inflate(2, 2))
        self.camera = self._canvas.camera

    def draw(self, pen: Pen, colouring: Colouring, view: Camera, pointed: int | None) -> None:
        self._layer.draw(pen, colouring.version, lambda pen: self._paint(pen, colouring))
        with pen.clipped(OVERVIEW):
            if view.zoom > 1:
                corners = view.view.corners
                pen.line(self.camera.to_screen(corners), theme.INK, 1.5, closed=True)
            if pointed is not None:
                x, y = self.camera.to_screen(self._layout[pointed])
                pen.dot((x, y), 4.5, theme.PAPER)
                pen.dot((x, y), 3, theme.INK)

    def _paint(self, pen: Pen, colouring: Colouring) -> None:
        coloured = colouring.some(_MOST_COLOURED, colouring.colors > 0)
        shown = np.union1d(colouring.some(LARGE), coloured)
        colors = colouring.colors[shown]
        frame = Frame(self._layout[shown], np.where(colors > 0, 1.0, _UNBRUSHED_OPACITY), colors)
        self._canvas.draw(
            pen, frame, background=lambda pen: draw_outline(pen, self.camera, self._outline)
        )
