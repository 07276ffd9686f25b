"""Arrays as pictures of the points."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.errors import UserError

_JUDGED_ROWS = 500


def square_images(values: NDArray[Any], as_released: bool) -> NDArray[np.uint8] | None:
    """Rows as images, if they look like flattened ones, of 64, 81, 100 ... pixels each."""
    side = math.isqrt(values.shape[1])
    if side < 8 or side * side != values.shape[1] or not values[0].min() >= 0:
        return None
    brightest = values.max()
    if not (values.min() >= 0 and 0 < brightest <= 255):
        return None
    pixels = values.astype(np.uint8, copy=False)
    if brightest >= 16 and (pixels is values or np.array_equal(pixels, values)):
        # Some sets use few levels; scikit-learn's digits run from 0 to 16.
        gain = 255 // int(brightest)
        return (pixels if gain == 1 else pixels * np.uint8(gain)).reshape(-1, side, side)
    if as_released or not _has_scan_lines(values, side):
        return None
    return _as_bytes(values).reshape(-1, side, side)


def _has_scan_lines(values: NDArray[Any], side: int) -> bool:
    """Embeddings and spectra can run from 0 to 1 too, but only a pixel is like the one below it."""
    rows = values[:: 1 + len(values) // _JUDGED_ROWS].astype(np.float32)
    beside, far, below = (
        np.square(rows[:, step:] - rows[:, :-step]).mean() for step in (1, side // 2, side)
    )
    return bool(max(beside, below) < 0.75 * far)


def as_images(name: str, array: NDArray[Any], rows: int) -> NDArray[np.uint8]:
    """Bytes, shaped (rows, height, width) or (rows, height, width, 3)."""
    given = array.shape
    side = round(given[-1] ** 0.5) if array.ndim == 2 else 0
    if side and side * side == given[-1]:
        array = array.reshape(-1, side, side)
    if array.ndim == 4 and given[3] not in (1, 3, 4):
        array = array.transpose(0, 2, 3, 1)  # PyTorch puts the channels first.
    if array.ndim == 4 and array.shape[3] in (1, 3, 4):
        array = array[..., 0] if array.shape[3] == 1 else array[..., :3]
    is_colour = array.ndim == 4 and array.shape[3] == 3
    if not (array.ndim == 3 or is_colour) or len(array) != rows or not array.size:
        raise UserError(
            f"{name}: the images have shape {given}. Give one for each row of the data: "
            f"({rows}, height, width), or ({rows}, height, width, 3) for colour."
        )
    return array if array.dtype == np.uint8 else _as_bytes(array)


def _as_bytes(array: NDArray[Any]) -> NDArray[np.uint8]:
    levels = np.nan_to_num(array.astype(np.float32), copy=False, posinf=0, neginf=0)
    low = min(levels.min(), 0)
    gain = 255 / (levels.max() - low or 1)
    levels -= low
    levels *= gain
    return np.round(levels, out=levels).astype(np.uint8)
