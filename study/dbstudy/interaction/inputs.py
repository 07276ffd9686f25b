"""What the mouse and the keyboard did, in the same terms for every toolkit."""

from dataclasses import dataclass
from typing import Literal

from dbstudy.interaction.rect import Position

InputKind = Literal["move", "press", "release", "wheel", "key_down", "key_up", "leave", "blur"]


@dataclass(frozen=True, slots=True)
class Input:
    """One input at `t` milliseconds. `leave` is the pointer leaving, `blur` the loss of focus."""

    t: float
    kind: InputKind
    position: Position = (0.0, 0.0)
    """Of a move, a press or a release, on the logical screen."""
    primary: bool = True
    """Whether a press or a release is of the primary button, and not the middle or right one."""
    held: bool = False
    """Whether the primary button is down during a move."""
    dragging: bool = False
    """Whether any button is down during a move."""
    shift: bool | None = None
    ctrl: bool | None = None
    """None where the toolkit does not say. Command counts as Ctrl."""
    key: str = ""
    """A lower-case character, or a name as browsers have it: `Escape`, `ArrowLeft`, `F2`."""
    amount: float = 0.0
    """The wheel's steps away from the user, perhaps a fraction of one."""


class WheelSteps:
    """Adds a trackpad's fractions up to whole steps, and starts anew when it turns round."""

    def __init__(self) -> None:
        self._rest = 0.0

    def add(self, turn: float) -> int:
        if turn * self._rest < 0:
            self._rest = 0.0
        self._rest += turn
        steps = int(round(self._rest, 4))
        self._rest -= steps
        return steps
