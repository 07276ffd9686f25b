"""The inputs that a technique answers, as they are listed beside the canvas."""

from typing import Any, Self

from dbstudy.brushing.settings import Settings, Value, value_of

Controls = tuple[tuple[str, str], ...]


class Control(tuple[str, str]):
    """An input and its effect, listed only under the settings in which it works.

    Args:
        given: The input, such as "Shift + drag".
        effect: What it does.
        **needs: The value that each of these settings must have.

    Example:
        >>> Control("Shift + drag", "Erase", shape_erasing=True)
        ('Shift + drag', 'Erase')
    """

    needs: dict[str, Value]

    def __new__(cls, given: str, effect: str, **needs: Value) -> Self:
        control = super().__new__(cls, (given, effect))
        control.needs = needs
        return control


def controls_of(technique: Any, settings: Settings) -> Controls:
    """Those that work under these settings."""
    return tuple(
        control
        for control in technique.controls
        if all(
            value_of(key, settings, technique) == value
            for key, value in getattr(control, "needs", {}).items()
        )
    )
