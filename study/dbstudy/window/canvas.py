"""Drawing a technique's frame: its points and its outlines."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pygame
from pygame.typing import RectLike

from dbstudy.brushing.frame import Frame, Outline
from dbstudy.brushing.settings import Settings
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.palette import PACKED_POINT_COLORS
from dbstudy.interaction.point_looks import dot_look, stacking_order
from dbstudy.interaction.sprites import Sprites
from dbstudy.window import theme
from dbstudy.window.drawings import ring_mask, tile_mask
from dbstudy.window.pen import Pen
from dbstudy.window.points import paint_dots, paint_mask, paint_sprites, pen_for_canvas

_LEAST_RING = 16


class Canvas:
    """Shows points as `sprites`, or as dots where that is None; it may be swapped at any time."""

    def __init__(
        self,
        rect: RectLike,
        settings: Settings,
        sprites: Sprites | None = None,
    ) -> None:
        self.camera = Camera(pygame.FRect(rect), settings.canvas_size)
        self.settings = settings
        self.sprites = sprites
        self.marked = np.empty(0, dtype=np.int64)
        """The points to draw a ring around."""

    @property
    def point_reach(self) -> float:
        """How far from its position a point may be drawn, with a margin, in canvas units."""
        return max(self.settings.snippet_size, _LEAST_RING) / 2 + 4

    def draw(
        self,
        pen: Pen,
        frame: Frame,
        brush: int = 1,
        background: Callable[[Pen], None] | None = None,
    ) -> None:
        """`brush` colours the painter and the lens; `background` draws under the points."""
        rect = pygame.FRect(self.camera.rect)
        pen.edges(rect.inflate(2, 2), theme.BORDER, math.ceil(pen.scale))
        with pen.sheet(rect, theme.PAPER) as on_paper:
            if background:
                background(on_paper)
            self._draw_frame(on_paper, frame, brush)

    def redraw(self, pen: Pen, frame: Frame, parts: Sequence[RectLike]) -> None:
        """Bring `parts` of an earlier `draw` up to date."""
        with pen.sheet(self.camera.rect, theme.PAPER, parts) as on_paper:
            self._draw_frame(on_paper, frame, 1)

    def _draw_frame(self, pen: Pen, frame: Frame, brush: int) -> None:
        self._draw_points(pen, frame)
        for outline in frame.outlines:
            paint_outline(pen, self.camera, outline, brush)

    def _draw_points(self, pen: Pen, frame: Frame) -> None:
        camera, on_canvas = self.camera, pen_for_canvas(pen, self.camera)
        positions, colors = np.asarray(frame.positions), PACKED_POINT_COLORS.take(frame.colors)
        opacity = np.clip(frame.opacity, 0, 1, dtype=np.float64)
        if self.sprites is None:
            radius, strength = dot_look(len(positions), camera.rect.width)
            paint_dots(on_canvas, positions, colors, opacity, radius * pen.scale, strength)
            return
        size = max(2, round(self.settings.snippet_size * camera.fit * pen.scale))
        if frame.painted is not None:  # under the points, where it hides none of them
            tile = tile_mask(size + 2 * round(2 * pen.scale))
            paint_mask(on_canvas, tile, positions[frame.painted], theme.HIGHLIGHT, 1.0)
        rows = stacking_order(frame.colors, opacity)
        paint_sprites(
            on_canvas, self.sprites, rows, positions[rows], colors[rows], opacity[rows], size
        )
        if self.marked.size:
            side = max(size, round(_LEAST_RING * pen.scale))
            halo = round(pen.scale)
            for grown, color in ((2 * halo, theme.PAPER), (0, theme.MARK)):
                ring = ring_mask(side + grown, side / 9 + grown)
                paint_mask(on_canvas, ring, positions[self.marked], color, 1.0)


def paint_outline(pen: Pen, camera: Camera, outline: Outline, brush: int) -> None:
    brush_color = theme.POINT_COLORS[brush]
    color, width, opacity, wash = {
        "painter": (brush_color, 2.0, 1.0, 0.07),
        "eraser": (theme.WARNING, 2.0, 1.0, 0.1),
        "probe": (theme.MUTED, 1.2, 0.7, 0.0),
        "inner": (brush_color, 1.5, 0.75, 0.0),
        "outer": (theme.MUTED, 1.5, 0.6, 0.0),
    }[outline.role]
    points = camera.to_screen(outline.points)
    if wash:
        pen.polygon(points, color, wash)
    pen.line(points, color, width, closed=True, opacity=opacity)
    if outline.role == "eraser":  # a minus sign, for those who cannot tell red
        x, y = (points.min(axis=0) + points.max(axis=0)) / 2
        pen.line([(x - 6, y), (x + 6, y)], color, 2.5)
