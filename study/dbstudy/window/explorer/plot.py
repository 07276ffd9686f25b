"""The main view: the points in the chosen style, over the map if there is one."""

from dataclasses import replace

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.interaction import sprites
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.controller import Controller
from dbstudy.window import theme
from dbstudy.window.canvas import CROWD, Canvas
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import CANVAS
from dbstudy.window.pen import Pen

_LEAST_BRUSHED_OPACITY = 0.75
"""Finished brushes are the result, so they stay plain to see in sparse places too."""


class Plot:
    def __init__(self, controller: Controller) -> None:
        scatterplot = controller.scatterplot
        self._controller = controller
        self._dataset = scatterplot.projected.dataset
        self._outline = scatterplot.outline
        self._map = Layer(CANVAS)
        self._style = "dots"
        self._canvas = Canvas(CANVAS, scatterplot.scene.settings, crowd=CROWD)
        self.camera = self._canvas.camera

    def _follow_controller(self) -> None:
        view, style = self._controller.camera, self._controller.style
        self.camera.zoom, self.camera.center = view.zoom, view.center
        if style != self._style:
            self._style, images, features = style, self._dataset.images, self._dataset.features
            self._canvas.sprites = (
                None if style == "dots" else sprites.sprites_for(images, features)
            )

    def draw(self, pen: Pen, frame: Frame, brush: int) -> None:
        self._follow_controller()
        # Moved points no longer have anything to do with the map.
        shows_map = self._outline and not frame.relocated
        opacity = np.maximum(frame.opacity, (frame.colors > 0) * _LEAST_BRUSHED_OPACITY)
        frame = replace(frame, opacity=opacity)
        self._canvas.draw(pen, frame, brush, self._draw_map if shows_map else None)

    def _draw_map(self, pen: Pen) -> None:
        self._map.draw(pen, (self.camera.zoom, *self.camera.center), self._paint_map)

    def _paint_map(self, pen: Pen) -> None:
        pen.box(CANVAS, theme.PAPER)
        draw_outline(pen, self.camera, self._outline)


def draw_outline(pen: Pen, camera: Camera, lines: tuple[np.ndarray, ...]) -> None:
    for line in lines:
        points = camera.to_screen(line)
        # A detailed border has many corners to a pixel.
        moves = np.diff((points * pen.scale).round(), axis=0, prepend=np.nan).any(axis=1)
        pen.line(points[moves], theme.FAINT, 1.2)
