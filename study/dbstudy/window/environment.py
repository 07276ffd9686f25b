"""What must be settled before pygame is imported."""

import os
from importlib import metadata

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
    if _is_installed("pygame"):
        raise UserError(
            "The package 'pygame' is installed, but dbstudy needs 'pygame-ce', and the two "
            "overwrite each other's files. Use a fresh virtual environment, or run:\n"
            "  python -m pip uninstall -y pygame pygame-ce\n"
            "  python -m pip install pygame-ce"
        )
    for name, value in _HINTS.items():
        os.environ.setdefault(name, value)


def _is_installed(distribution: str) -> bool:
    try:
        metadata.distribution(distribution)
    except metadata.PackageNotFoundError:
        return False
    return True
