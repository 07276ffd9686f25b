"""What surrounds the plot: menus, buttons, the list of brushes, the status line and the help."""

from dbstudy.brushing import Frame
from dbstudy.explore.techniques import short_title
from dbstudy.interaction import hints, palette
from dbstudy.interaction.commands import KEYS, Action, ColorBy, Command, UseStyle, UseTechnique
from dbstudy.interaction.controller import Controller

_BUTTONS = {
    Action.UNDO: "Undo",
    Action.REDO: "Redo",
    Action.CLEAR: "Clear",
    Action.NEW_BRUSH: "New brush",
    Action.REACH_LESS: "Reach −",
    Action.REACH_FURTHER: "Reach +",
    Action.LAYOUT: "Original layout",
    Action.ZOOM_IN: "+",
    Action.ZOOM_OUT: "−",
    Action.FIT: "Fit",
    Action.HELP: "Help",
}
_ESCAPE = ("Escape", "Give the keys and the wheel back to the notebook")
_BROWSER_KEYS = {
    key: action.name
    for action in (Action.RENAME, Action.HELP)
    for key, command in KEYS.items()
    if command is action
}
"""Done at once, or the first letters of a name would reach the kernel as commands."""


class Controls:
    """The menus are made once, since a table may have thousands of columns to colour by."""

    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        menus = _menus(controller)
        offered = [*_BUTTONS, *(command for menu in menus.values() for command in menu)]
        self.commands = {_name(command): command for command in offered}
        """The browser knows a command only by the name that it was offered under."""
        self._menus = [
            {"title": title, "choices": [(_name(item), label) for item, label in menu.items()]}
            for title, menu in menus.items()
            if len(menu) > 1
        ]

    def parts(self, frame: Frame) -> dict[str, object]:
        controller, session = self._controller, self._controller.session
        coloring = controller.coloring
        technique, style = UseTechnique(session.technique_name), UseStyle(controller.style)
        keys = (*hints.technique_controls(session), *hints.BRUSH_KEYS, *hints.VIEW_KEYS)
        return {
            "menus": self._menus,
            "chosen": [_name(item) for item in (technique, style, ColorBy(coloring.column))],
            "buttons": [_button(controller, frame, action) for action in _BUTTONS],
            "browserKeys": _BROWSER_KEYS,
            "brushes": _brushes(controller),
            "legend": [(text, palette.packed(color)) for text, color in coloring.legend],
            "hint": controller.hint(frame),
            "status": frame.status,
            "help": [*keys, _ESCAPE],
        }


def _name(command: Command) -> str:
    return command.name if isinstance(command, Action) else repr(command)


def _menus(controller: Controller) -> dict[str, dict[Command, str]]:
    return {
        "Technique": {
            UseTechnique(name): short_title(technique)
            for name, technique in controller.session.techniques.items()
        },
        "Points": {UseStyle(style): style.title() for style in controller.styles},
        "Colour": {
            ColorBy(None): "Colour by brush",
            **{ColorBy(name): f"Colour by {name}" for name in controller.coloring.columns},
        },
    }


def _button(controller: Controller, frame: Frame, action: Action) -> dict[str, object]:
    enabled = controller.is_enabled(action, frame)
    returns = action is Action.LAYOUT and enabled and not frame.relocated
    return {
        "command": _name(action),
        "label": "Back to the lens" if returns else _BUTTONS[action],
        "title": action.value,
        "enabled": enabled,
    }


def _brushes(controller: Controller) -> dict[str, object]:
    session = controller.session
    counts = session.counts()
    rows = [
        {
            "number": number,
            "name": name,
            "count": f"{counts[number]:,}",
            "color": palette.packed(palette.POINT_COLORS[number]),
            "active": number == session.active,
        }
        for number, name in enumerate(session.names, start=1)
    ]
    return {"rows": rows, "unbrushed": f"{counts[0]:,} unbrushed"}
