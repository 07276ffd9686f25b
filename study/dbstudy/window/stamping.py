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


def _generate_mix_run(typing: Any, target: Any, mask: Any, color: Any, strength: Any) -> Any:
    """`mix` for `_RUN` adjacent pixels at once. `target` and `mask` are addresses.

    A sprite's rows are too short for the compiler's own vector loops to pay off.
    """

    def vector(bits: int, lanes: int) -> ir.VectorType:
        return ir.VectorType(ir.IntType(bits), lanes)

    words, channels, wide = vector(32, _RUN), vector(8, 4 * _RUN), vector(16, 4 * _RUN)

    def generate(context: Any, build: ir.IRBuilder, signature: Any, arguments: Any) -> None:
        def in_every_lane(value: ir.Value) -> ir.Value:
            first = build.insert_element(
                words(0), build.trunc(value, words.element), words.element(0)
            )
            return build.shuffle_vector(first, first, words(0))

        target, mask, color, strength = arguments
        target = build.inttoptr(target, channels.as_pointer())
        covers = build.load(build.inttoptr(mask, vector(8, _RUN).as_pointer()), align=1)
        # Most of a snippet is blank.
        bits = build.bitcast(covers, ir.IntType(8 * _RUN))
        with build.if_then(build.icmp_unsigned("!=", bits, bits.type(0))):
            alpha = build.mul(build.zext(covers, words), in_every_lane(strength))
            alpha = build.trunc(
                build.lshr(build.add(alpha, words(128)), words(8)), vector(16, _RUN)
            )
            # A pixel's fourth byte is no colour, so it takes its alpha from the zeros.
            lanes = [lane for pixel in range(_RUN) for lane in (pixel, pixel, pixel, _RUN)]
            alpha = build.shuffle_vector(alpha, alpha.type(0), vector(32, 4 * _RUN)(lanes))
            over = build.zext(build.bitcast(in_every_lane(color), channels), wide)
            under = build.zext(build.load(target, align=1), wide)
            total = build.add(build.mul(over, alpha), build.mul(under, build.sub(wide(256), alpha)))
            build.store(build.trunc(build.lshr(total, wide(8)), channels), target, align=1)

    return types.void(types.int64, types.int64, types.int64, types.int64), generate


_mix_run: Any = intrinsic(_generate_mix_run)


@njit(
    f"void({PIXELS}, uint8[:, :, ::1], int64[::1], int64[:, ::1], int64[::1], float64[::1])",
    cache=True,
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
            strength = int(opacity[i] * 257)
            first, last = max(0, -left), min(size, width - left)
            rest = last - (last - first) % _RUN
            for row in range(max(0, band - top), min(size, min(height, band + BAND) - top)):
                target = pixels_at + (top + row) * pixels.strides[0] + 4 * left
                mask = masks_at + (slot * size + row) * size
                for column in range(first, rest, _RUN):
                    _mix_run(target + 4 * column, mask + column, color, strength)
                for column in range(rest, last):
                    y, x = top + row, left + column
                    alpha = (masks[slot, row, column] * strength + 128) >> 8
                    if alpha > 0:
                        pixels[y, x] = mix(pixels[y, x], color, alpha)
