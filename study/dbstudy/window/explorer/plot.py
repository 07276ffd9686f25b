"""The main view: the points in the chosen style, over the map if there is one."""

from functools import cached_property

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.marks import Marks
from dbstudy.interaction.presenter import Presenter
from dbstudy.interaction.sprites import Sprites, sprites_for
from dbstudy.window import theme
from dbstudy.window.canvas import paint_outline
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import CANVAS
from dbstudy.window.pen import Pen
from dbstudy.window.points import paint_dots, paint_sprites, pen_for_canvas

_PAPER_UNDER_SAMPLES = 0.85


class Plot:
    def __init__(self, presenter: Presenter) -> None:
        self._presenter = presenter
        self._camera = presenter.camera
        self._outline = presenter.scatterplot.outline
        self._map, self._points = Layer(CANVAS), Layer(CANVAS.inflate(2, 2))
        self._snippet_size = presenter.scatterplot.scene.settings.snippet_size

    @cached_property
    def _sprites(self) -> Sprites:
        dataset = self._presenter.dataset
        return sprites_for(dataset.images, dataset.features)

    def draw(self, pen: Pen, frame: Frame, marks: Marks) -> None:
        # Moved points no longer have anything to do with the map.
        shows_map = bool(self._outline) and not frame.relocated
        content = (marks, self._camera.view, shows_map)
        self._points.draw(pen, content, lambda pen: self._paint(pen, marks, shows_map))
        with pen.clipped(CANVAS):
            for outline in frame.outlines:
                paint_outline(pen, self._camera, outline, self._presenter.session.active)

    def _paint(self, pen: Pen, marks: Marks, shows_map: bool) -> None:
        pen.box(CANVAS.inflate(2, 2), theme.PAPER, theme.BORDER)
        if shows_map:
            self._map.draw(pen, self._camera.view, self._paint_map)
        with pen.clipped(CANVAS):
            self._paint_points(pen, marks)

    def _paint_points(self, pen: Pen, marks: Marks) -> None:
        on_canvas, shown = pen_for_canvas(pen, self._camera), marks.pictured
        if marks.crowded:
            look = marks.dot_radius * pen.scale, marks.dot_strength
            paint_dots(on_canvas, marks.positions, marks.colors, marks.opacity, *look)
        if len(shown):
            paint_sprites(
                on_canvas,
                self._sprites,
                marks.rows[shown],
                marks.positions[shown],
                marks.colors[shown],
                marks.picture_opacity,
                max(2, round(self._snippet_size * self._camera.fit * pen.scale)),
                _PAPER_UNDER_SAMPLES if marks.crowded else 0.0,
            )

    def _paint_map(self, pen: Pen) -> None:
        pen.box(CANVAS, theme.PAPER)
        draw_outline(pen, self._camera, self._outline)


def draw_outline(pen: Pen, camera: Camera, lines: tuple[np.ndarray, ...]) -> None:
    for line in lines:
        points = camera.to_screen(line)
        # A detailed border has many corners to a pixel.
        moves = np.diff((points * pen.scale).round(), axis=0, prepend=np.nan).any(axis=1)
        pen.line(points[moves], theme.FAINT, 1.2)
