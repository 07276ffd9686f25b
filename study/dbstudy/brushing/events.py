"""What a mouse, a simulated hand or a replay tells a technique."""

from dataclasses import dataclass
from typing import Literal

EventKind = Literal[
    "move",
    "down",
    "up",
    "leave",
    "wheel",
    "modifiers",
    "cancel",
    "layout",
    "relocate",
    "refresh",
    "zoom",
]


@dataclass(frozen=True, slots=True)
class Event:
    """One input at `t` milliseconds, with the pointer's canvas position and the held keys.

    | kind         | meaning                                                              |
    | ------------ | -------------------------------------------------------------------- |
    | `move`       | The pointer moved; during a stroke it may be off the canvas.         |
    | `down`, `up` | The primary button.                                                  |
    | `leave`      | The pointer left the canvas with the button up.                      |
    | `wheel`      | `amount` whole steps; away from the user is positive.                |
    | `modifiers`  | Shift or Ctrl changed.                                               |
    | `cancel`     | Escape during a stroke.                                              |
    | `layout`     | The key that restores the original layout, or goes back.             |
    | `relocate`   | The key that moves the points, where relocation is paced.            |
    | `refresh`    | The brushes were changed from outside: undo, or another active one.  |
    | `zoom`       | The view now magnifies by `amount`.                                  |

    Times never decrease, from one event or frame to the next.

    Args:
        t: Milliseconds since the points appeared.
        kind: One of the above.
        x, y: The pointer, in canvas pixels.
        shift, ctrl: Whether each key is held.
        amount: For `wheel` and `zoom`.

    Example:
        >>> Event(250, "down", 300, 120, shift=True).kind
        'down'
    """

    t: float
    kind: EventKind
    x: float = 0.0
    y: float = 0.0
    shift: bool = False
    ctrl: bool = False
    amount: float = 0.0
