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
    return pen.rescaled(pen.scale * camera.fit * camera.zoom, corner)


def paint_dots(
    pen: Pen,
    positions: np.ndarray,
    colors: np.ndarray,
    opacity: np.ndarray,
    radius_px: float,
    strength: float,
) -> None:
    look = colors, opacity, _PLAIN, radius_px, strength
    pen.paint(positions, lambda pixels, places: draw_dots(pixels, places, *look))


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
    if atlas.ndim == 4:
        colors = np.where(colors == _PLAIN, -1, colors)  # of the rims
    _stamp(pen, atlas, slots, positions, colors, opacity)


def paint_mask(
    pen: Pen, mask: np.ndarray, positions: np.ndarray, color: theme.Color, opacity: float
) -> None:
    """The same shape at every position. `mask` is an atlas of one."""
    count = len(positions)
    slots, colors = np.zeros(count, np.int64), np.full(count, packed(color), np.int64)
    _stamp(pen, mask, slots, positions, colors, np.full(count, opacity))


def _stamp(
    pen: Pen,
    atlas: np.ndarray,
    slots: np.ndarray,
    positions: np.ndarray,
    colors: np.ndarray,
    opacity: np.ndarray,
) -> None:
    stamp = raster.stamp_pictures if atlas.ndim == 4 else stamp_masks

    def paint(pixels: np.ndarray, places: np.ndarray) -> None:
        stamp(pixels, atlas, slots, raster.corners(places, atlas.shape[1]), colors, opacity)

    pen.paint(positions, paint)
