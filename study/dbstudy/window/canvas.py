"""Drawing a technique's frame: its points and its outlines."""

from collections.abc import Callable

import numpy as np
import pygame
from pygame.typing import RectLike

from dbstudy.brushing.frame import Frame, Outline
from dbstudy.brushing.settings import Settings
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.palette import packed
from dbstudy.interaction.sprites import Sprites
from dbstudy.window import raster, theme
from dbstudy.window.dots import draw_dots
from dbstudy.window.drawings import rim_mask
from dbstudy.window.pen import Pen

CROWD = 2500
"""The most sprites that stay readable in one view."""

_LEAST_RING = 16
_COLORS = np.array([packed(color) for color in theme.POINT_COLORS], dtype=np.int64)
_PLAIN = packed(theme.POINT_COLORS[0])


class Canvas:
    """Shows points as `sprites`, or as dots where that is None; it may be swapped at any time.

    With more than `crowd` points in view, only those with room around them keep their sprite.
    """

    def __init__(
        self,
        rect: RectLike,
        settings: Settings,
        sprites: Sprites | None = None,
        crowd: int | None = None,
    ) -> None:
        self.camera = Camera(pygame.FRect(rect), settings.canvas_size)
        self.settings = settings
        self.sprites = sprites
        self.crowd = crowd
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
        pen.box(rect.inflate(2, 2), theme.PAPER, theme.BORDER)
        with pen.clipped(rect):
            if background:
                background(pen)
            self._draw_points(pen, frame, brush)
            for outline in frame.outlines:
                self._draw_outline(pen, outline, theme.POINT_COLORS[brush])

    def _draw_points(self, pen: Pen, frame: Frame, brush: int) -> None:
        camera = self.camera
        corner = pen.to_pixels(camera.to_screen((0, 0)))
        on_canvas = Pen(pen.surface, pen.scale * camera.fit * camera.zoom, corner)
        pixels, places = on_canvas.clipped_pixels(frame.positions)
        size = max(2, round(self.settings.snippet_size * camera.fit * pen.scale))
        x, y = places.T
        height, width = pixels.shape
        in_view = (x > -size) & (x < width + size) & (y > -size) & (y < height + size)
        colors = _COLORS.take(frame.colors)
        opacity = np.clip(frame.opacity, 0, 1, dtype=np.float64)
        if self.sprites is None:
            look = self._dot_look(int(np.count_nonzero(in_view)), pen)
            draw_dots(pixels, places, colors, opacity, _PLAIN, *look)
            return
        shown = np.flatnonzero(in_view)
        if self.crowd is not None and len(shown) > self.crowd:
            roomy = _has_room(x[shown], y[shown], size)
            shown, dots = shown[roomy], shown[~roomy]
            look = self._dot_look(len(dots), pen)
            draw_dots(pixels, places.take(dots, 0), colors[dots], opacity[dots], _PLAIN, *look)
        # Strong points go on top. A plain one must show above a brush, or it would be missed.
        shown = shown[np.lexsort((colors[shown] == _PLAIN, opacity[shown]))]
        atlas, slots = self.sprites.lookup(shown, size)
        corners = _corners(places[shown], size)
        if atlas.ndim == 3:
            raster.stamp_masks(pixels, atlas, slots, corners, colors[shown], opacity[shown])
        else:
            rims = np.where(colors[shown] == _PLAIN, -1, colors[shown])
            raster.stamp_pictures(pixels, atlas, slots, corners, rims, opacity[shown])
        if frame.painted is not None:
            rim = rim_mask(size, max(1, round(pen.scale)), square=True)
            _stamp_rims(pixels, places[frame.painted], rim, theme.POINT_COLORS[brush], 0.55)
        if self.marked.size:
            side = max(size, round(_LEAST_RING * pen.scale))
            halo = round(pen.scale)
            for grown, color in ((2 * halo, theme.PAPER), (0, theme.MARK)):
                rim = rim_mask(side + grown, side / 9 + grown)
                _stamp_rims(pixels, places[self.marked], rim, color, 1.0)

    def _dot_look(self, count: int, pen: Pen) -> tuple[float, float]:
        """A dot's radius and strength: the more share the view, the smaller and lighter each."""
        crowding = np.log10(max(1.0, count * (600 / self.camera.rect.width) ** 2))
        radius = np.interp(crowding, [2, 3, 4, 5], [4.5, 3.2, 1.8, 0.9]) * pen.scale
        return float(radius), float(np.interp(crowding, [3, 5], [0.9, 0.5]))

    def _draw_outline(self, pen: Pen, outline: Outline, brush_color: theme.Color) -> None:
        color, width, opacity, wash = {
            "painter": (brush_color, 2.0, 1.0, 0.07),
            "eraser": (theme.WARNING, 2.0, 1.0, 0.1),
            "probe": (theme.MUTED, 1.2, 0.7, 0.0),
            "inner": (brush_color, 1.5, 0.75, 0.0),
            "outer": (theme.MUTED, 1.5, 0.6, 0.0),
        }[outline.role]
        points = self.camera.to_screen(outline.points)
        if wash:
            pen.polygon(points, color, wash)
        pen.line(points, color, width, closed=True, opacity=opacity)
        if outline.role == "eraser":  # a minus sign, for those who cannot tell red
            x, y = (points.min(axis=0) + points.max(axis=0)) / 2
            pen.line([(x - 6, y), (x + 6, y)], color, 2.5)


def _corners(places: np.ndarray, size: int) -> np.ndarray:
    # Not np.round, whose halves would go up or down with where the clipped area begins.
    return np.floor(places - (size - 1) / 2).astype(np.int64)


def _stamp_rims(
    pixels: np.ndarray, places: np.ndarray, rim: np.ndarray, color: theme.Color, opacity: float
) -> None:
    count, corners = len(places), _corners(places, rim.shape[1])
    colors = np.full(count, packed(color), dtype=np.int64)
    raster.stamp_masks(
        pixels, rim, np.zeros(count, np.int64), corners, colors, np.full(count, opacity)
    )


def _has_room(x: np.ndarray, y: np.ndarray, size: int) -> np.ndarray:
    """Whether each point is the only one in its sprite-sized cell of the view."""
    columns, rows = (x / size + 1).astype(np.int64), (y / size + 1).astype(np.int64)
    cells = rows * (columns.max() + 1) + columns
    return np.bincount(cells)[cells] == 1
