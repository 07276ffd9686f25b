"""The main view: the points in the chosen style, over the map if there is one."""

from dataclasses import replace

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.brushing.frame import rim_of
from dbstudy.explore.projected_data import Scatterplot
from dbstudy.explore.work import PointStyle, ViewState
from dbstudy.window import sprites, theme
from dbstudy.window.camera import Camera
from dbstudy.window.canvas import CROWD, Canvas
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import CANVAS
from dbstudy.window.pen import Pen

_LEAST_BRUSHED_OPACITY = 0.75
"""Finished brushes are the result, so they stay plain to see in sparse places too."""


class Plot:
    def __init__(self, scatterplot: Scatterplot, view: ViewState) -> None:
        self._dataset = scatterplot.projected.dataset
        self._outline = scatterplot.outline
        self._map = Layer(CANVAS)
        self._lens_of: int | None = None
        self._canvas = Canvas(CANVAS, scatterplot.scene.settings, crowd=CROWD)
        self.camera = self._canvas.camera
        has_images = self._dataset.images is not None
        self.styles: tuple[PointStyle, ...] = (
            ("snippets", "dots") if has_images else ("dots", "glyphs")
        )
        self.set_style(view.style if view.style and view.style in self.styles else self.styles[0])
        self.camera.zoom_at(CANVAS.center, view.zoom)
        if view.center is not None:
            self.look_at(np.array(view.center))

    def set_style(self, style: PointStyle) -> None:
        self.style = style
        images, features = self._dataset.images, self._dataset.features
        self._canvas.sprites = None if style == "dots" else sprites.sprites_for(images, features)

    def look_at(self, center: np.ndarray) -> None:
        self.camera.pan(*(CANVAS.center - self.camera.to_screen(center)))

    def find_lens(self, frame: Frame, brush: int) -> None:
        """A scattered brush may gather outside a zoomed view, which then goes there."""
        hull = rim_of(frame)
        before, self._lens_of = self._lens_of, None if hull is None else brush
        if hull is not None and before != brush:
            low, high = self.camera.to_screen([hull.min(axis=0), hull.max(axis=0)])
            if (high < CANVAS.topleft).any() or (low > CANVAS.bottomright).any():
                self.look_at(hull.mean(axis=0))

    def draw(self, pen: Pen, frame: Frame, brush: int) -> None:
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
