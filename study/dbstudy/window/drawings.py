"""The ways in which a study draws a point, and the signs that it puts around one."""

from functools import lru_cache

import numpy as np

from dbstudy.interaction.sprites import Sprites, sprites_for

_DOT_SHARE = 0.45
"""A dot's diameter, as a share of a snippet's side."""


def sprites_of(drawing: str, images: np.ndarray | None, data: np.ndarray) -> Sprites:
    """A dot is a sprite too, so that every drawing is sized, stacked and faded by one rule."""
    if drawing == "dots":
        return Sprites(len(data), lambda rows, size: _dots(len(rows), size))
    return sprites_for(None if shows_glyphs(drawing, images) else images, data)


def shows_glyphs(drawing: str, images: np.ndarray | None) -> bool:
    return drawing == "glyphs" or (drawing == "snippets" and images is None)


def _dots(count: int, size: int) -> np.ndarray:
    x, y = _offsets(size)
    return np.broadcast_to(_mask(size * _DOT_SHARE / 2 - np.hypot(x, y)), (count, size, size))


@lru_cache(maxsize=16)
def ring_mask(size: int, width: float) -> np.ndarray:
    """An atlas of one mask, like `tile_mask`."""
    depth = size / 2 - np.hypot(*_offsets(size))
    return _mask(np.minimum(depth, width - depth))[None]


@lru_cache(maxsize=16)
def tile_mask(size: int) -> np.ndarray:
    """A square with round corners, so that it shows around a square picture."""
    radius = size / 4
    x, y = (np.maximum(abs(offsets) - radius, 0) for offsets in _offsets(size))
    return _mask(radius - np.hypot(x, y))[None]


def _offsets(size: int) -> tuple[np.ndarray, np.ndarray]:
    offsets = np.arange(size) + 0.5 - size / 2
    return offsets[None, :], offsets[:, None]


def _mask(depth: np.ndarray) -> np.ndarray:
    return (np.clip(depth + 0.5, 0, 1) * 255).astype(np.uint8)
