"""A technique's words: its controls and read-outs, each with a key for translating it."""

import re
from collections.abc import Mapping
from typing import Any, Self

from dbstudy.brushing.settings import Settings, Value, value_of

Controls = tuple[tuple[str, str], ...]


class Phrase(str):
    """Text that a study can replace by its key.

    Args:
        key: Lower-case letters, digits and _.
        template: The text. It may hold `{value}`.
        value: What stands in for `{value}`.

    Example:
        >>> Phrase("spray_share", "Takes {value}").filled("50%")
        'Takes 50%'
    """

    key: str
    template: str
    value: str

    def __new__(cls, key: str, template: str, value: str = "{value}") -> Self:
        phrase = super().__new__(cls, template.replace("{value}", value))
        phrase.key, phrase.template, phrase.value = key, template, value
        return phrase

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.key, self.template, self.value)

    def filled(self, value: str) -> "Phrase":
        return Phrase(self.key, self.template, value)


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


def controls_of(
    technique: Any, settings: Settings, phrases: Mapping[str, str] | None = None
) -> Controls:
    """The controls that work under these settings, translated by `phrases`."""
    return tuple(
        (translated(control[0], phrases or {}), translated(control[1], phrases or {}))
        for control in technique.controls
        if all(
            value_of(key, settings, technique) == value
            for key, value in getattr(control, "needs", {}).items()
        )
    )


def phrases_of(technique: Any) -> dict[str, str]:
    """The text of every control and read-out, under any settings, by its key."""
    texts = [text for control in technique.controls for text in control]
    phrases = map(_as_phrase, [*texts, *getattr(technique, "readouts", ())])
    return {phrase.key: phrase.template for phrase in phrases}


def translated(text: str, phrases: Mapping[str, str]) -> str:
    """A control's text or a frame's status, as `phrases` words it."""
    phrase = _as_phrase(text)
    return phrases[phrase.key].replace("{value}", phrase.value) if phrase.key in phrases else text


def _as_phrase(text: str) -> Phrase:
    """Plain text is keyed by its own words: "Shift + drag" is `shift_drag`."""
    if isinstance(text, Phrase):
        return text
    return Phrase("_".join(re.findall(r"\w+", str(text).lower())), str(text))
