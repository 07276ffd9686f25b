"""What must be settled before pygame is imported."""

import os
from importlib import metadata, util

from dbstudy.errors import UserError

_HINTS = {
    "PYGAME_HIDE_SUPPORT_PROMPT": "1",
    # Without it Windows stretches a small picture, which blurs the snippets.
    "SDL_WINDOWS_DPI_AWARENESS": "permonitorv2",
    # A drag keeps reporting outside the window, and so does the release that ends it.
    "SDL_MOUSE_AUTO_CAPTURE": "1",
    "SDL_MOUSE_FOCUS_CLICKTHROUGH": "1",
    "SDL_VIDEO_MINIMIZE_ON_FOCUS_LOSS": "0",
    "SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR": "0",
    # The system lists the candidates when Chinese, Japanese or Korean is typed.
    "SDL_IME_SHOW_UI": "1",
}


def prepare_pygame() -> None:
    if fault := _pygame_fault():
        raise UserError(
            f"{fault} Use a fresh virtual environment, or run:\n"
            "  python -m pip uninstall -y pygame pygame-ce\n"
            "  python -m pip install pygame-ce"
        )
    for name, value in _HINTS.items():
        os.environ.setdefault(name, value)


def _pygame_fault() -> str | None:
    if _is_installed("pygame"):
        return (
            "The package 'pygame' is installed, but dbstudy needs 'pygame-ce', and the two "
            "overwrite each other's files."
        )
    spec = util.find_spec("pygame")
    if spec is None or spec.origin is None:
        return "The files of 'pygame-ce' are missing, as happens when 'pygame' is uninstalled."
    return None


def _is_installed(distribution: str) -> bool:
    try:
        metadata.distribution(distribution)
    except metadata.PackageNotFoundError:
        return False
    return True
