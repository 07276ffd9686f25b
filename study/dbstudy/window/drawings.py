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
    return sprites_for(None if drawing == "glyphs" else images, data)


def _dots(count: int, size: int) -> np.ndarray:
    x, y = _offsets(size)
    return np.broadcast_to(_mask(size * _DOT_SHARE / 2 - np.hypot(x, y)), (count, size, size))


@lru_cache(maxsize=16)
def rim_mask(size: int, width: float, *, square: bool = False) -> np.ndarray:
    """An atlas of one mask: a ring, or a square frame, that just fits the side."""
    x, y = _offsets(size)
    depth = size / 2 - (np.maximum(abs(x), abs(y)) if square else np.hypot(x, y))
    return _mask(np.minimum(depth, width - depth))[None]


def _offsets(size: int) -> tuple[np.ndarray, np.ndarray]:
    offsets = np.arange(size) + 0.5 - size / 2
    return offsets[None, :], offsets[:, None]


def _mask(depth: np.ndarray) -> np.ndarray:
    return (np.clip(depth + 0.5, 0, 1) * 255).astype(np.uint8)
