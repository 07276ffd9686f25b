"""Compiled painting through masks, which is most of a frame's work on a dense screen.

Like `raster`, it is compiled on import.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic

from dbstudy.window.raster import BAND, PIXELS, mix

_RUN = 8
_BLANK, _SOLID = 0, -1
"""A run of a mask's bytes, read as one number, if they are all 0 or all 255."""
_FULL_STRENGTH = 257


def _lanes(bits: int) -> ir.VectorType:
    """A run of pixels, cut into numbers of this many bits."""
    return ir.VectorType(ir.IntType(bits), _RUN * 32 // bits)


def _in_every_pixel(build: ir.IRBuilder, value: ir.Value) -> ir.Value:
    words = _lanes(32)
    first = build.insert_element(words(0), build.trunc(value, words.element), words.element(0))
    return build.shuffle_vector(first, first, words(0))


def _generate_read_run(typing: Any, address: Any) -> Any:
    def generate(context: Any, build: ir.IRBuilder, signature: Any, arguments: Any) -> ir.Value:
        return build.load(build.inttoptr(arguments[0], ir.IntType(64).as_pointer()), align=1)

    return types.int64(types.int64), generate


def _generate_fill_run(typing: Any, target: Any, color: Any) -> Any:
    def generate(context: Any, build: ir.IRBuilder, signature: Any, arguments: Any) -> None:
        words = _lanes(32)
        target = build.inttoptr(arguments[0], words.as_pointer())
        spare = build.and_(build.load(target, align=1), words(0xFF000000))
        build.store(build.or_(spare, _in_every_pixel(build, arguments[1])), target, align=1)

    return types.void(types.int64, types.int64), generate


def _generate_mix_run(typing: Any, target: Any, covers: Any, color: Any, strength: Any) -> Any:
    """`mix` for a run of pixels at the address `target`, through the bytes of `covers`.

    A sprite's rows are too short for the compiler's own vector loops to pay off.
    """

    def generate(context: Any, build: ir.IRBuilder, signature: Any, arguments: Any) -> None:
        words, halves = _lanes(32), _lanes(16)
        target, covers, color, strength = arguments
        target = build.inttoptr(target, halves.as_pointer())
        covers = build.zext(build.bitcast(covers, ir.VectorType(ir.IntType(8), _RUN)), words)
        covers, color, strength = (
            build.bitcast(run, halves)
            for run in (covers, _in_every_pixel(build, color), _in_every_pixel(build, strength))
        )
        # Rounded in two steps, since adding 128 would overflow.
        alpha = build.lshr(build.mul(covers, strength), halves(7))
        alpha = build.lshr(build.add(alpha, halves(1)), halves(1))
        twice = build.bitcast(alpha, words)
        twice = build.bitcast(build.or_(twice, build.shl(twice, words(16))), halves)

        def mixed(under: ir.Value, over: ir.Value, alpha: ir.Value) -> ir.Value:
            """256 times the mixture. A negative difference wraps around, and back again."""
            change = build.mul(build.sub(over, under), alpha)
            return build.add(build.shl(under, halves(8)), change)

        # The low bytes are blue and red. The high ones are green and a spare, whose alpha is 0.
        under, byte, eight = build.load(target, align=1), halves(0xFF), halves(8)
        low = mixed(build.and_(under, byte), build.and_(color, byte), twice)
        high = mixed(build.lshr(under, eight), build.lshr(color, eight), alpha)
        result = build.or_(build.lshr(low, eight), build.and_(high, halves(0xFF00)))
        build.store(result, target, align=1)

    return types.void(types.int64, types.int64, types.int64, types.int64), generate


_read_run: Any = intrinsic(_generate_read_run)
_fill_run: Any = intrinsic(_generate_fill_run)
_mix_run: Any = intrinsic(_generate_mix_run)


@njit(
    f"void({PIXELS}, uint8[:, :, ::1], int64[::1], int64[:, ::1], int64[::1], float64[::1])",
    cache=True,
    nogil=True,
)
def stamp_masks(
    pixels: np.ndarray,
    masks: np.ndarray,
    slots: np.ndarray,
    corners: np.ndarray,
    colors: np.ndarray,
    opacity: np.ndarray,
) -> None:
    """Paint `colors[i]` through `masks[slots[i]]`, with its top left at `corners[i]`."""
    height, width = pixels.shape
    size = masks.shape[1]
    pixels_at, masks_at = np.int64(pixels.ctypes.data), np.int64(masks.ctypes.data)
    for band in range(0, height, BAND):  # whose pixels stay in the processor's cache
        for i in range(len(slots)):
            left, top, slot, color = corners[i, 0], corners[i, 1], slots[i], colors[i]
            if not (-size < left < width and band - size < top < band + BAND):
                continue
            strength = int(opacity[i] * _FULL_STRENGTH)
            first, last = max(0, -left), min(size, width - left)
            rest = last - (last - first) % _RUN
            overhang = rest + _RUN - last
            may_overhang = first < rest < last and left + rest + _RUN <= width
            for row in range(max(0, band - top), min(size, min(height, band + BAND) - top)):
                target = pixels_at + (top + row) * pixels.strides[0] + 4 * left
                mask = masks_at + (slot * size + row) * size
                for column in range(first, rest, _RUN):
                    covers = _read_run(mask + column)
                    if covers == _SOLID and strength == _FULL_STRENGTH:
                        _fill_run(target + 4 * column, color)
                    elif covers != _BLANK:
                        _mix_run(target + 4 * column, covers, color, strength)
                if may_overhang:  # the row's last bytes, followed by zeros
                    covers = np.uint64(_read_run(mask + last - _RUN)) >> np.uint64(8 * overhang)
                    if covers != _BLANK:
                        _mix_run(target + 4 * rest, np.int64(covers), color, strength)
                    continue
                for column in range(rest, last):
                    y, x = top + row, left + column
                    alpha = (masks[slot, row, column] * strength + 128) >> 8
                    pixels[y, x] = mix(pixels[y, x], color, alpha)
