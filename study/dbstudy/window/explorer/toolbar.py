"""The buttons under the brushes, and the keys that do the same."""

from collections.abc import Sequence

import pygame

from dbstudy.brushing.registry import BUILT_IN
from dbstudy.explore.session import Session
from dbstudy.window import theme
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.plot import Plot
from dbstudy.window.explorer.regions import OVERVIEW, SIDEBAR
from dbstudy.window.input import COMMAND_KEYS, is_letter
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button

_TOP, _HEIGHT, _GAP = 277, 26, 4
_STYLE = theme.Style(12)
_LETTERS = {"r": "layout", "t": "next technique", "v": "next style", "p": "picture", "h": "help"}
_CTRL_LETTERS = {"z": "undo", "y": "redo", "s": "save", "q": "quit", "w": "quit"}
_KEYS = {
    pygame.K_F1: "help",
    pygame.K_F2: "rename",
    pygame.K_DELETE: "clear",
    pygame.K_BACKSPACE: "clear",
    pygame.K_ESCAPE: "cancel",
}


def shortcut(event: pygame.Event) -> str | None:
    """The command for a key."""
    if event.type != pygame.KEYDOWN:
        return None
    letters = _CTRL_LETTERS if event.mod & COMMAND_KEYS else _LETTERS
    command = next((name for letter, name in letters.items() if is_letter(event, letter)), None)
    if command == "undo" and event.mod & pygame.KMOD_SHIFT:
        return "redo"
    return command or _KEYS.get(event.key) or ("help" if event.unicode == "?" else None)


def brush_key(event: pygame.Event) -> int | None:
    """1 to 9, and 0 for the tenth; by the key's place, as French layouts need Shift for digits."""
    if event.type != pygame.KEYDOWN or event.unicode in ("+", "-", "=", "?"):
        return None
    for first in (pygame.KSCAN_1, pygame.KSCAN_KP_1):
        if first <= event.scancode < first + 10 and event.unicode:
            return event.scancode - first + 1
    return None


class Toolbar:
    """Each button is known by its command; a technique's or a style's is its name."""

    def __init__(self, session: Session, plot: Plot) -> None:
        self._session = session
        self._plot = plot
        self._layer = Layer(pygame.FRect(SIDEBAR.left, _TOP, SIDEBAR.width, SIDEBAR.bottom - _TOP))
        techniques = [
            (name, technique.title.removesuffix(" brushing"))
            for name, technique in reversed(BUILT_IN.items())
        ]
        self.buttons = {
            **_row(_TOP, [("undo", "Undo"), ("redo", "Redo"), ("clear", "Clear")]),
            **_row(_TOP + 36, techniques[:2]),
            **_row(_TOP + 66, techniques[2:]),
            **_row(_TOP + 102, [(style, style.title()) for style in plot.styles]),
            **_row(_TOP + 132, [("layout", "Original layout (R)")]),
            **_row(SIDEBAR.bottom - _HEIGHT, [("picture", "Save picture"), ("help", "Help (F1)")]),
        }
        left = OVERVIEW.right + 7
        for place, (name, label) in enumerate([("in", "+"), ("out", "−"), ("fit", "Fit")]):
            top = OVERVIEW.top - 1 + place * (_HEIGHT + _GAP)
            self.buttons[name] = Button((left, top, SIDEBAR.right - left, _HEIGHT), label)

    def clicked(self, event: pygame.Event) -> str | None:
        clicks = [name for name, button in self.buttons.items() if button.clicked(event)]
        return clicks[0] if clicks else None

    def draw(self, pen: Pen, relocated: bool) -> None:
        session, zoom = self._session, self._plot.camera.zoom
        has_points = bool((session.labels == session.active).any())
        can_return = has_points and session.technique.gesture == "lens"
        enabled = {
            "undo": session.history.can_undo,
            "redo": session.history.can_redo,
            "clear": has_points,
            "layout": relocated or can_return,
            "out": zoom > 1,
            "fit": zoom > 1,
        }
        for name, button in self.buttons.items():
            button.enabled = enabled.get(name, True)
            button.selected = name in (session.technique_name, self._plot.style)
        back = can_return and not relocated
        self.buttons["layout"].label = "Back to the lens (R)" if back else "Original layout (R)"
        looks = [(b.enabled, b.selected, b.hovered, b.label) for b in self.buttons.values()]
        self._layer.draw(pen, (looks, zoom), self._paint)

    def _paint(self, pen: Pen) -> None:
        for button in self.buttons.values():
            button.draw(pen, _STYLE)
        under = self.buttons["fit"].rect
        zoom = f"{self._plot.camera.zoom:.0%}"
        pen.text(zoom, (under.centerx, under.bottom + _GAP), theme.CAPTION, "center")


def _row(top: float, commands: Sequence[tuple[str, str]]) -> dict[str, Button]:
    step = (SIDEBAR.width + _GAP) / len(commands)
    return {
        name: Button((SIDEBAR.left + place * step, top, step - _GAP, _HEIGHT), label)
        for place, (name, label) in enumerate(commands)
    }
