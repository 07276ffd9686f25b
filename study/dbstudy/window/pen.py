"""Drawing in logical coordinates at the screen's own resolution, so that scaling never blurs."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Literal

import numpy as np
import pygame
from numpy.typing import ArrayLike
from pygame.typing import Point, RectLike

from dbstudy.interaction.palette import packed
from dbstudy.window import fonts, raster, theme
from dbstudy.window.strips import Coat, Paint, paint_in_strips
from dbstudy.window.theme import Color, Style
from dbstudy.window.wrapping import wrap

Align = Literal["left", "center", "right"]
_SHIFT = {"left": 0.0, "center": 0.5, "right": 1.0}
_RGB_MASKS = (0xFF0000, 0xFF00, 0xFF, 0)


def new_surface(size: Point) -> pygame.Surface:
    """A surface in the one pixel format that the compiled loops know."""
    return pygame.Surface(size, 0, 32, _RGB_MASKS)


def has_known_format(surface: pygame.Surface) -> bool:
    return surface.get_bitsize() == 32 and surface.get_masks()[:3] == _RGB_MASKS[:3]


class Pen:
    """A logical point p lands on the surface's pixel `origin + p * scale`."""

    def __init__(self, surface: pygame.Surface, scale: float = 1.0, origin: Point = (0, 0)) -> None:
        self.surface = surface
        self.scale = scale
        self.origin = pygame.Vector2(origin)
        self.density = 1.0
        """Pixels to the system's unit, in which it places the mouse: 2 on a Retina screen."""
        self._coats: list[Coat] | None = None

    @classmethod
    def offscreen(cls, size: Point, scale: float = 1.0) -> "Pen":
        """A pen for a picture of its own; it needs no display."""
        pen = cls(new_surface((round(size[0] * scale), round(size[1] * scale))), scale)
        pen.surface.fill(theme.BACKGROUND)
        return pen

    def rescaled(self, scale: float, origin: Point) -> "Pen":
        """A pen for the same picture in other coordinates."""
        pen = Pen(self.surface, scale, origin)
        pen._coats = self._coats
        return pen

    def to_pixels(self, point: Point | np.ndarray) -> tuple[float, float]:
        return point[0] * self.scale + self.origin[0], point[1] * self.scale + self.origin[1]

    def pixel_rect(self, rect: RectLike) -> pygame.Rect:
        """What has any width or height keeps at least a pixel of it."""
        box = pygame.FRect(rect)
        corners = (*self.to_pixels(box.topleft), *self.to_pixels(box.bottomright))
        left, top, right, bottom = (math.floor(side + 0.5) for side in corners)
        width, height = max(right - left, box.width > 0), max(bottom - top, box.height > 0)
        return pygame.Rect(left, top, width, height)

    @contextmanager
    def clipped(self, rect: RectLike) -> Iterator[None]:
        before = self.surface.get_clip()
        self.surface.set_clip(self.pixel_rect(rect).clip(before))
        try:
            yield
        finally:
            self.surface.set_clip(before)

    @contextmanager
    def sheet(
        self, rect: RectLike, color: Color, parts: Sequence[RectLike] | None = None
    ) -> Iterator["Pen"]:
        """Fill `rect`, and give a pen for it whose work is all done at the end, which is faster.

        That pen can `paint`, and so draw lines and polygons, but not boxes or text. If `parts`
        are given, all else stays as it is. They must not overlap.
        """
        with self.clipped(rect):
            pen = Pen(self.surface, self.scale, self.origin)
            pixels, nowhere = self.clipped_pixels([])
            ground = self.surface.map_rgb(color) & 0xFFFFFFFF
            pen._coats = [Coat(lambda strip, _: strip.fill(ground), nowhere)]
            yield pen
            clip = self.surface.get_clip()
            areas = [clip] if parts is None else [self.pixel_rect(p).clip(clip) for p in parts]
            paint_in_strips(pixels, pen._coats, [area.move(-clip.x, -clip.y) for area in areas])

    def paint(self, points: ArrayLike, paint: Paint) -> None:
        """Call `paint` with the pixels that may be drawn on, and the places of `points`."""
        pixels, places = self.clipped_pixels(points)
        if self._coats is None:
            paint(pixels, places)
        else:
            self._coats.append(Coat(paint, places))

    def clipped_pixels(self, points: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The pixels that may be drawn on, and where logical `points` lie among them.

        The surface is locked until the first array is dropped.
        """
        clip = self.surface.get_clip()
        view = pygame.surfarray.pixels2d(self.surface).T
        points = np.require(points, np.float64, ["C", "W"]).reshape(-1, 2)
        x, y = self.origin
        places = raster.transformed(points, self.scale, x, y, clip.left, clip.top)
        return view[clip.top : clip.bottom, clip.left : clip.right], places

    def box(
        self, rect: RectLike, fill: Color, border: Color | None = None, radius: float = 0
    ) -> None:
        area, corner = self.pixel_rect(rect), round(radius * self.scale)
        if border is not None:
            rim = max(1, round(self.scale))
            if corner:
                self._rounded(area, border, corner)
            else:
                self.edges(rect, border, rim)
            area, corner = area.inflate(-2 * rim, -2 * rim), corner - rim
        self._rounded(area, fill, corner)

    def edges(self, rect: RectLike, color: Color, width_px: int) -> None:
        """Along the inside of `rect`. Filling all of a canvas would take milliseconds."""
        area = self.pixel_rect(rect)
        across, down = area.move_to(height=width_px), area.move_to(width=width_px)
        far = across.move_to(bottom=area.bottom), down.move_to(right=area.right)
        for edge in (across, down, *far):
            self._fill(edge, color)

    def _rounded(self, area: pygame.Rect, color: Color, radius: int) -> None:
        radius = max(0, min(radius, area.width // 2, area.height // 2))
        self._fill(area.inflate(0, -2 * radius), color)
        if radius == 0:
            return
        disc = _disc(radius, color)
        for y, disc_y in ((area.top, 0), (area.bottom - radius, radius)):
            self._fill(pygame.Rect(area.left + radius, y, area.width - 2 * radius, radius), color)
            for x, disc_x in ((area.left, 0), (area.right - radius, radius)):
                self.surface.blit(disc, (x, y), (disc_x, disc_y, radius, radius))

    def _fill(self, area: pygame.Rect, color: Color) -> None:
        # Surface.fill shifts a rectangle that starts off the surface instead of cutting it.
        self.surface.fill(color, area.clip(self.surface.get_clip()))

    def line(
        self,
        points: ArrayLike,
        color: Color,
        width: float = 1.0,
        *,
        closed: bool = False,
        opacity: float = 1.0,
    ) -> None:
        """An anti-aliased line through `points` (m × 2)."""
        path, look = np.reshape(points, (-1, 2)), (width * self.scale, packed(color), opacity)
        if closed or len(path) == 1:
            path = np.vstack([path, path[:1]])
        if len(path):
            self.paint(path, lambda pixels, places: raster.stroke(pixels, places, *look))

    def polygon(self, points: ArrayLike, color: Color, opacity: float = 1.0) -> None:
        """A fill with hard edges; a `line` around it smooths them."""
        corners, look = np.reshape(points, (-1, 2)), (packed(color), opacity)
        if len(corners) >= 3:
            self.paint(corners, lambda pixels, places: raster.fill(pixels, places, *look))

    def dot(self, center: Point, radius: float, color: Color) -> None:
        self.line([(center[0], center[1])], color, 2 * radius)

    def veil(self, opacity: float = 0.45) -> None:
        """Dim all that has been drawn, for a dialog to stand on."""
        level = round(255 * (1 - opacity))
        self.surface.fill((level, level, level), special_flags=pygame.BLEND_RGB_MULT)

    def text(
        self,
        text: str,
        position: Point,
        style: Style = theme.BODY,
        align: Align = "left",
        max_width: float | None = None,
    ) -> None:
        """One line, whose box of `style.line_height` has its top at `position`."""
        if max_width is not None:
            text = self._shortened(text, style, max_width)
        image, ascent = fonts.render(text, self._font_pixels(style), style.bold, style.color)
        x, baseline = self.to_pixels((position[0], position[1] + style.size * 1.08))
        self.surface.blit(image, (round(x - image.width * _SHIFT[align]), round(baseline) - ascent))

    def paragraph(
        self,
        text: str,
        position: Point,
        width: float,
        style: Style = theme.BODY,
        align: Align = "left",
    ) -> float:
        """Wrapped text with its top left at `position`. Returns the y below it."""
        x, y = position[0] + width * _SHIFT[align], position[1]
        for line in self.lines(text, width, style):
            self.text(line.rstrip(), (x, y), style, align)
            y += style.line_height
        return y

    def lines(self, text: str, width: float, style: Style = theme.BODY) -> list[str]:
        return _lines(text, width * self.scale, self._font_pixels(style), style.bold)

    def text_height(self, text: str, width: float, style: Style = theme.BODY) -> float:
        return len(self.lines(text, width, style)) * style.line_height

    def text_width(self, text: str, style: Style = theme.BODY) -> float:
        return fonts.measure(text, self._font_pixels(style), style.bold) / self.scale

    def _font_pixels(self, style: Style) -> int:
        return max(1, round(style.size * self.scale))

    def _shortened(self, text: str, style: Style, width: float) -> str:
        if self.text_width(text, style) <= width:
            return text
        text = text[: int(width)]  # no sign is narrower than a pixel
        while text and self.text_width(text + "…", style) > width:
            text = text[:-1]
        return text.rstrip() + "…"


@lru_cache(maxsize=512)
def _lines(text: str, width: float, pixels: int, bold: bool) -> list[str]:
    return wrap(text, width, lambda line: fonts.measure(line, pixels, bold))


@lru_cache(maxsize=256)
def _disc(radius: int, color: Color) -> pygame.Surface:
    offsets = np.arange(2 * radius) + 0.5 - radius
    cover = np.clip(radius + 0.5 - np.hypot(offsets[:, None], offsets), 0, 1)
    disc = pygame.Surface((2 * radius, 2 * radius), pygame.SRCALPHA)
    disc.fill(color)
    pygame.surfarray.pixels_alpha(disc)[:] = cover * 255
    return disc
