"""What an analyst can ask of the explorer, and the keys that ask it."""

from dataclasses import dataclass
from enum import Enum

from dbstudy.explore.work import PointStyle
from dbstudy.interaction.inputs import Input


class Action(Enum):
    """A command that needs nothing more said. Its value names it for people."""

    UNDO = "Undo"
    REDO = "Redo"
    CLEAR = "Empty the brush"
    CANCEL = "Cancel the stroke"
    LAYOUT = "Original layout, and back"
    NEXT_TECHNIQUE = "Next technique"
    NEXT_STYLE = "Dots, or snippets or glyphs"
    NEW_BRUSH = "New brush"
    NEXT_BRUSH = "Next brush"
    PREVIOUS_BRUSH = "Previous brush"
    REACH_FURTHER = "Reach further"
    REACH_LESS = "Reach less far"
    NEXT_COLOR = "Colour by the next column"
    ZOOM_IN = "Zoom in"
    ZOOM_OUT = "Zoom out"
    FIT = "Show everything"
    RENAME = "Name the brush"
    EARLIER_ATTRIBUTES = "Earlier attributes in the charts"
    LATER_ATTRIBUTES = "Later attributes in the charts"
    NEXT_TAB = "Next tab of the panel"
    HELP = "Help"
    PICTURE = "Save a picture"
    SAVE = "Write labels.csv now"
    QUIT = "Finish"


@dataclass(frozen=True)
class TakeBrush:
    number: int


@dataclass(frozen=True)
class UseTechnique:
    name: str


@dataclass(frozen=True)
class UseStyle:
    style: PointStyle


@dataclass(frozen=True)
class Pan:
    """Drag the picture by so many logical pixels."""

    dx: float
    dy: float


@dataclass(frozen=True)
class ColorBy:
    """With no column, by brush."""

    column: str | None


@dataclass(frozen=True)
class TakeRing:
    """Add the ring's first `count` points to the brush."""

    count: int


@dataclass(frozen=True)
class StartFrom:
    """Add a point and its nearest neighbours to the brush."""

    point: int


Command = Action | TakeBrush | UseTechnique | UseStyle | Pan | ColorBy | TakeRing | StartFrom
FRONT_END_ACTIONS = (
    Action.RENAME,
    Action.EARLIER_ATTRIBUTES,
    Action.LATER_ATTRIBUTES,
    Action.NEXT_TAB,
    Action.HELP,
    Action.PICTURE,
    Action.SAVE,
    Action.QUIT,
)
"""A front end does these itself, or leaves them out."""

_PAN_STEP = 60
KEYS: dict[str, Command] = {
    **{str(number % 10): TakeBrush(number) for number in range(1, 11)},
    "n": Action.NEW_BRUSH,
    ",": Action.PREVIOUS_BRUSH,
    ".": Action.NEXT_BRUSH,
    "[": Action.REACH_LESS,
    "]": Action.REACH_FURTHER,
    "c": Action.NEXT_COLOR,
    "g": Action.NEXT_TAB,
    "Delete": Action.CLEAR,
    "Backspace": Action.CLEAR,
    "Escape": Action.CANCEL,
    "r": Action.LAYOUT,
    "t": Action.NEXT_TECHNIQUE,
    "v": Action.NEXT_STYLE,
    "+": Action.ZOOM_IN,
    "=": Action.ZOOM_IN,
    "-": Action.ZOOM_OUT,
    "Home": Action.FIT,
    "ArrowLeft": Pan(_PAN_STEP, 0),
    "ArrowRight": Pan(-_PAN_STEP, 0),
    "ArrowUp": Pan(0, _PAN_STEP),
    "ArrowDown": Pan(0, -_PAN_STEP),
    "F2": Action.RENAME,
    "PageUp": Action.EARLIER_ATTRIBUTES,
    "PageDown": Action.LATER_ATTRIBUTES,
    "F1": Action.HELP,
    "h": Action.HELP,
    "?": Action.HELP,
    "p": Action.PICTURE,
}
CTRL_KEYS: dict[str, Command] = {
    "z": Action.UNDO,
    "y": Action.REDO,
    "s": Action.SAVE,
    "q": Action.QUIT,
    "w": Action.QUIT,
}


def command_for(given: Input) -> Command | None:
    if given.kind != "key_down":
        return None
    # Ctrl changes the meaning of letters alone. Some layouts report it with AltGr's signs.
    is_letter = len(given.key) == 1 and given.key.isalpha()
    command = (CTRL_KEYS if given.ctrl and is_letter else KEYS).get(given.key)
    return Action.REDO if command is Action.UNDO and given.shift else command
