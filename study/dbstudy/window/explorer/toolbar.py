"""The buttons under the brushes."""

import math
from collections.abc import Sequence

import pygame

from dbstudy.brushing import Frame
from dbstudy.interaction.commands import Action, Command, UseStyle, UseTechnique
from dbstudy.interaction.controller import Controller
from dbstudy.window import theme
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import OVERVIEW, SIDEBAR
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button

_TOP, _HEIGHT, _GAP = 277, 26, 4
_STYLE = theme.Style(12)

_Labelled = Sequence[tuple[Command, str]]


class Toolbar:
    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self._layer = Layer(pygame.FRect(SIDEBAR.left, _TOP, SIDEBAR.width, SIDEBAR.bottom - _TOP))
        techniques = [
            (UseTechnique(name), technique.title.removesuffix(" brushing"))
            for name, technique in controller.session.techniques.items()
        ]
        half = math.ceil(len(techniques) / 2)
        edits = [(Action.UNDO, "Undo"), (Action.REDO, "Redo"), (Action.CLEAR, "Clear")]
        files = [(Action.PICTURE, "Save picture"), (Action.HELP, "Help (F1)")]
        self.buttons = {
            **_row(_TOP, edits),
            **_row(_TOP + 36, techniques[:half]),
            **_row(_TOP + 66, techniques[half:]),
            **_row(_TOP + 102, [(UseStyle(style), style.title()) for style in controller.styles]),
            **_row(_TOP + 132, [(Action.LAYOUT, "Original layout (R)")]),
            **_row(SIDEBAR.bottom - _HEIGHT, files),
        }
        left = OVERVIEW.right + 7
        zooms = [(Action.ZOOM_IN, "+"), (Action.ZOOM_OUT, "−"), (Action.FIT, "Fit")]
        for place, (action, label) in enumerate(zooms):
            top = OVERVIEW.top - 1 + place * (_HEIGHT + _GAP)
            self.buttons[action] = Button((left, top, SIDEBAR.right - left, _HEIGHT), label)

    def clicked(self, event: pygame.Event) -> Command | None:
        clicks = [command for command, button in self.buttons.items() if button.clicked(event)]
        return clicks[0] if clicks else None

    def draw(self, pen: Pen, frame: Frame) -> None:
        controller = self._controller
        for command, button in self.buttons.items():
            button.enabled = controller.is_enabled(command, frame)
            button.selected = controller.is_selected(command)
        layout = self.buttons[Action.LAYOUT]
        back = layout.enabled and not frame.relocated
        layout.label = "Back to the lens (R)" if back else "Original layout (R)"
        looks = [(b.enabled, b.selected, b.hovered, b.label) for b in self.buttons.values()]
        self._layer.draw(pen, (looks, controller.camera.zoom), self._paint)

    def _paint(self, pen: Pen) -> None:
        for button in self.buttons.values():
            button.draw(pen, _STYLE)
        under = self.buttons[Action.FIT].rect
        zoom = f"{self._controller.camera.zoom:.0%}"
        pen.text(zoom, (under.centerx, under.bottom + _GAP), theme.CAPTION, "center")


def _row(top: float, commands: _Labelled) -> dict[Command, Button]:
    step = (SIDEBAR.width + _GAP) / max(1, len(commands))
    return {
        command: Button((SIDEBAR.left + place * step, top, step - _GAP, _HEIGHT), label)
        for place, (command, label) in enumerate(commands)
    }
