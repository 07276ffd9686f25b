"""A small view of the original layout, which shows where the brushes and the view are."""

from collections.abc import Iterator

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.explore.projected_data import Scatterplot
from dbstudy.interaction.camera import Camera
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.linked_colors import LARGE, LinkedColors
from dbstudy.window.explorer.plot import draw_outline
from dbstudy.window.explorer.regions import OVERVIEW
from dbstudy.window.pen import Pen

_UNBRUSHED_OPACITY = 0.3
_MOST_COLOURED = 2000


class Overview:
    def __init__(self, scatterplot: Scatterplot, colors: LinkedColors) -> None:
        scene = scatterplot.scene
        self._colors = colors
        self._layout = scene.layout
        self._outline = scatterplot.outline
        self._canvas = Canvas(OVERVIEW, scene.settings)
        self._layer = Layer(OVERVIEW.inflate(2, 2))
        self.camera = self._canvas.camera

    def draw(self, pen: Pen, view: Camera, pointed: int | None) -> None:
        self._layer.draw(pen, self._colors.version, self._paint)
        with pen.clipped(OVERVIEW):
            if view.zoom > 1:
                corners = view.view.corners
                pen.line(self.camera.to_screen(corners), theme.INK, 1.5, closed=True)
            if pointed is not None:
                x, y = self.camera.to_screen(self._layout[pointed])
                pen.dot((x, y), 4.5, theme.PAPER)
                pen.dot((x, y), 3, theme.INK)

    def _paint(self, pen: Pen) -> Iterator[None]:
        linked, colors = self._colors, self._colors.colors
        coloured = linked.some(_MOST_COLOURED, colors > 0)
        yield
        shown = np.union1d(linked.some(LARGE), coloured)
        colors = colors[shown]
        frame = Frame(self._layout[shown], np.where(colors > 0, 1.0, _UNBRUSHED_OPACITY), colors)
        self._canvas.draw(
            pen, frame, background=lambda pen: draw_outline(pen, self.camera, self._outline)
        )
