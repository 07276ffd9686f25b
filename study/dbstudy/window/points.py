"""Drawing points, as dots or as pictures. Colours are 0xRRGGBB, and `_px` sizes real pixels."""

import numpy as np

from dbstudy.interaction.camera import Camera
from dbstudy.interaction.palette import PLAIN, packed
from dbstudy.interaction.sprites import Sprites
from dbstudy.window import raster, theme
from dbstudy.window.dots import draw_dots
from dbstudy.window.pen import Pen
from dbstudy.window.stamping import stamp_masks

_PLAIN = packed(PLAIN)


def pen_for_canvas(pen: Pen, camera: Camera) -> Pen:
    """A pen that takes canvas coordinates."""
    corner = pen.to_pixels(camera.to_screen((0, 0)))
    return Pen(pen.surface, pen.scale * camera.fit * camera.zoom, corner)


def paint_dots(
    pen: Pen,
    positions: np.ndarray,
    colors: np.ndarray,
    opacity: np.ndarray,
    radius_px: float,
    strength: float,
) -> None:
    pixels, places = pen.clipped_pixels(positions)
    draw_dots(pixels, places, colors, opacity, _PLAIN, radius_px, strength)


def paint_sprites(
    pen: Pen,
    sprites: Sprites,
    rows: np.ndarray,
    positions: np.ndarray,
    colors: np.ndarray,
    opacity: np.ndarray,
    size_px: int,
    paper: float = 0.0,
) -> None:
    """The pictures of `rows`, in that order. `paper` is the opacity of a white tile under each."""
    atlas, slots = sprites.lookup(rows, size_px)
    if paper and atlas.ndim == 3:
        tile = np.full((1, size_px, size_px), 255, np.uint8)
        paint_mask(pen, tile, positions, theme.PAPER, paper)
    pixels, places = pen.clipped_pixels(positions)
    corners = _corners(places, size_px)
    if atlas.ndim == 4:
        rims = np.where(colors == _PLAIN, -1, colors)
        raster.stamp_pictures(pixels, atlas, slots, corners, rims, opacity)
    else:
        stamp_masks(pixels, atlas, slots, corners, colors, opacity)


def paint_mask(
    pen: Pen, mask: np.ndarray, positions: np.ndarray, color: theme.Color, opacity: float
) -> None:
    """The same shape at every position. `mask` is an atlas of one."""
    pixels, places = pen.clipped_pixels(positions)
    count, corners = len(places), _corners(places, mask.shape[1])
    slots, colors = np.zeros(count, np.int64), np.full(count, packed(color), np.int64)
    stamp_masks(pixels, mask, slots, corners, colors, np.full(count, opacity))


def _corners(places: np.ndarray, size_px: int) -> np.ndarray:
    # Not np.round, whose halves would go up or down with where the clipped area begins.
    return np.floor(places - (size_px - 1) / 2).astype(np.int64)
