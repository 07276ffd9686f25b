"""The buttons under the brushes."""

from collections.abc import Sequence
from itertools import pairwise

import pygame

from dbstudy.brushing import Frame
from dbstudy.explore.techniques import short_title
from dbstudy.interaction.commands import Action, Command, UseStyle, UseTechnique
from dbstudy.interaction.controller import Controller
from dbstudy.window import theme
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.regions import OVERVIEW, SIDEBAR, TABS
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button

_TOP, _HEIGHT, _GAP = 277, 25, 4
BUTTON_TEXT = theme.Style(12)

_Labelled = Sequence[tuple[Command, str]]


class Toolbar:
    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self._layer = Layer(pygame.FRect(SIDEBAR.left, _TOP, SIDEBAR.width, SIDEBAR.bottom - _TOP))
        techniques = [
            (UseTechnique(name), short_title(technique))
            for name, technique in controller.session.techniques.items()
        ]
        edits = [(Action.UNDO, "Undo"), (Action.REDO, "Redo"), (Action.CLEAR, "Clear")]
        styles = [(UseStyle(style), style.title()) for style in controller.styles]
        files = [(Action.PICTURE, "Save picture"), (Action.HELP, "Help (F1)")]
        self.buttons = {
            **_row(_TOP, [*edits, (Action.NEW_BRUSH, "New")]),
            **_row(_TOP + 134, [*styles, (Action.LAYOUT, "")]),
            **_row(SIDEBAR.bottom - _HEIGHT, files),
        }
        # Three rows hold them all, and the later ones are the fuller.
        ends = [len(techniques) * row // 3 for row in range(4)]
        for row, (first, stop) in enumerate(pairwise(ends)):
            self.buttons |= _row(_TOP + 38 + row * (_HEIGHT + _GAP), techniques[first:stop])
        self._reach: dict[Command, Button] = {
            Action.REACH_LESS: Button((TABS.right - 64, TABS.top, 30, _HEIGHT), "−"),
            Action.REACH_FURTHER: Button((TABS.right - 30, TABS.top, 30, _HEIGHT), "+"),
        }
        self.buttons |= self._reach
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
        layout.label = "Lens (R)" if back else "Layout (R)"
        looks = [(b.enabled, b.selected, b.hovered, b.label) for b in self.buttons.values()]
        self._layer.draw(pen, (looks, controller.camera.zoom), self._paint)
        if controller.session.reaches:
            pen.text("Reach", (TABS.right - 70, TABS.top + 3), theme.CAPTION, "right")
            for button in self._reach.values():
                button.draw(pen, BUTTON_TEXT)

    def _paint(self, pen: Pen) -> None:
        for button in self.buttons.values():
            button.draw(pen, BUTTON_TEXT)
        under = self.buttons[Action.FIT].rect
        zoom = f"{self._controller.camera.zoom:.0%}"
        pen.text(zoom, (under.centerx, under.bottom + _GAP), theme.CAPTION, "center")


def _row(top: float, commands: _Labelled) -> dict[Command, Button]:
    step = (SIDEBAR.width + _GAP) / max(1, len(commands))
    return {
        command: Button((SIDEBAR.left + place * step, top, step - _GAP, _HEIGHT), label)
        for place, (command, label) in enumerate(commands)
    }
