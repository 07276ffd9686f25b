"""Putting parts of a window on the screen. SDL can, but pygame's `Window` offers only the whole."""

import ctypes
import sys
from collections.abc import Sequence
from functools import cache

import pygame


def present(window: pygame.Window, areas: Sequence[pygame.Rect]) -> None:
    """`areas` are in the surface's pixels. If SDL cannot be reached, all is presented."""
    sdl = _sdl()
    handle = sdl.SDL_GetWindowFromID(window.id) if sdl else None
    sides = (ctypes.c_int * (4 * len(areas)))(*(side for area in areas for side in area))
    if not sdl or not handle or sdl.SDL_UpdateWindowSurfaceRects(handle, sides, len(areas)):
        window.flip()


@cache
def _sdl() -> ctypes.CDLL | None:
    """The copy that pygame has loaded. Windows finds it by name, others through a module."""
    if pygame.get_sdl_version()[0] != 2:
        return None
    try:
        sdl = ctypes.CDLL(
            "SDL2.dll" if sys.platform == "win32" else pygame.display.__file__, winmode=0
        )
        sdl.SDL_GetWindowFromID.restype = ctypes.c_void_p
        sdl.SDL_UpdateWindowSurfaceRects.argtypes = (ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)
    except (OSError, AttributeError):
        return None
    return sdl
