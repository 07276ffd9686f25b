"""The small picture of each point: its image, or a radial glyph of its row."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PIL import Image

MAX_SPOKES = 12
_CAPACITY = 4096
_SAMPLE = 500


class Sprites:
    """Draws pictures at the size asked for, and keeps the latest few thousand.

    A picture is either a mask (size × size) to paint through, or RGB (size × size × 3).
    """

    def __init__(self, count: int, draw: Callable[[np.ndarray, int], np.ndarray]) -> None:
        self.draw = draw
        self._slots = np.full(count, -1, dtype=np.int64)
        self._atlas = np.empty((0, 0, 0), dtype=np.uint8)
        self._used = 0

    def lookup(self, indices: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
        """Return an array of pictures, and the place in it of each of `indices`."""
        missing = indices[self._slots[indices] < 0]
        if self._atlas.shape[1] != size or self._used + len(missing) > len(self._atlas):
            capacity = min(len(self._slots), max(_CAPACITY, 2 * len(indices)))
            shape = self.draw(np.zeros(1, dtype=np.int64), size).shape[1:]
            self._atlas = np.empty((capacity, *shape), dtype=np.uint8)
            self._slots[:], self._used, missing = -1, 0, indices
        if len(missing):
            places = np.arange(self._used, self._used + len(missing))
            self._atlas[places] = self.draw(missing, size)
            self._slots[missing] = places
            self._used += len(missing)
        return self._atlas, self._slots[indices]


def snippets(images: np.ndarray) -> Sprites:
    """`images` is uint8, n × height × width (× 3). A plain grey-scale ground turns transparent."""
    if images.ndim == 4:
        return Sprites(len(images), lambda rows, size: _resized(images[rows, :, :, :3], size))
    sample = images[:: max(1, len(images) // _SAMPLE)]
    corners = sample[:, [0, 0, -1, -1], [0, -1, 0, -1]]
    if np.mean(corners < 24) > 0.8:
        return Sprites(len(images), lambda rows, size: _resized(images[rows], size))
    if np.mean(corners > 231) > 0.8:
        return Sprites(len(images), lambda rows, size: _resized(255 - images[rows], size))
    return snippets(np.broadcast_to(images[..., None], (*images.shape, 3)))


def glyphs(features: np.ndarray) -> Sprites:
    """Stars with a spoke per column, clockwise from the top; see `glyph_columns`."""
    columns = np.asarray(features[:, glyph_columns(features)], dtype=np.float32)
    low, high = np.percentile(columns, [1, 99], axis=0)
    lengths = np.clip((columns - low) / np.where(high > low, high - low, 1), 0, 1)
    if lengths.shape[1] < 3:
        lengths = np.tile(lengths, 4 // lengths.shape[1])
    return Sprites(len(features), partial(_stars, (0.2 + 0.8 * lengths).astype(np.float32)))


def glyph_columns(features: np.ndarray) -> np.ndarray:
    """All columns, or of a wide table those that vary most, in their own order."""
    spread = features[:: max(1, len(features) // _SAMPLE)].std(axis=0)
    return np.sort(np.argsort(-spread, kind="stable")[:MAX_SPOKES])


def sprites_for(images: np.ndarray | None, features: np.ndarray) -> Sprites:
    return glyphs(features) if images is None else snippets(images)


def _resized(images: np.ndarray, size: int) -> np.ndarray:
    """Lanczos for the whole batch, as two matrix products; the aspect ratio is kept."""
    height, width = images.shape[1:3]
    rows, columns = (_resampler(side, max(height, width), size) for side in (height, width))
    if images.ndim == 3:
        resized = rows @ images.astype(np.float32) @ columns.T
    else:  # inverted, so that the margins of an oblong picture come out white
        planes = 255 - np.moveaxis(images, 3, 1).astype(np.float32)
        resized = np.moveaxis(255 - rows @ planes @ columns.T, 1, 3)
    return np.clip(resized + 0.5, 0, 255).astype(np.uint8)


def _resampler(side: int, longest: int, size: int) -> np.ndarray:
    length = max(1, round(size * side / longest))
    identity = Image.fromarray(np.eye(side, dtype=np.float32))
    weights = np.asarray(identity.resize((side, length), Image.Resampling.LANCZOS))
    margin = (size - length) // 2
    return np.pad(weights, ((margin, size - length - margin), (0, 0)))


def _stars(lengths: np.ndarray, rows: np.ndarray, size: int) -> np.ndarray:
    """Each pixel is shaded by its distance from the edge between the spokes on either side."""
    spokes = lengths.shape[1]
    offsets = np.arange(size, dtype=np.float32) + 0.5 - size / 2
    x, y = np.meshgrid(offsets, offsets)
    step = np.float32(2 * np.pi / spokes)
    sector, angle = np.divmod(np.arctan2(x, -y) + np.float32(2 * np.pi), step)
    sector = sector.astype(np.int64) % spokes
    along, across = np.hypot(x, y) * np.cos(angle), np.hypot(x, y) * np.sin(angle)

    first = lengths[rows] * (size / 2 - 0.5)
    second = np.roll(first, -1, axis=1)
    dx, dy = second * np.cos(step) - first, second * np.sin(step)
    norm = np.hypot(dx, dy)
    depth = (dx / norm)[:, sector] * across - (dy / norm)[:, sector] * (along - first[:, sector])
    rim = np.clip(size / 18 + 0.5 - depth, 0, 1)
    return (np.clip(depth + 0.5, 0, 1) * (70 + 185 * rim)).astype(np.uint8)
