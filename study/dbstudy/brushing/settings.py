"""Sizes and timings that affect completion time, and so belong to a study."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

Value = str | int | float | bool


@dataclass(frozen=True)
class Setting:
    """A key of a study file's [brushing] table. Its type is that of its default.

    Args:
        default: The value where a study sets none.
        meaning: A few words for the comment in a study file.
        lowest: For a number, the least that is allowed.
        highest: For a number, the most that is allowed.
        choices: For a text, the values that are allowed.

    Example:
        >>> class Spray:
        ...     settings = {"share": Setting(0.5, "share of the covered points taken", 0, 1)}
    """

    default: Value
    meaning: str
    lowest: float | None = None
    highest: float | None = None
    choices: tuple[str, ...] = ()


def _declare(default: Value, *description: Any, **choices: Any) -> Any:
    return field(default=default, metadata={Setting: Setting(default, *description, **choices)})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A study's [brushing] table. Lengths are in logical pixels, and times in milliseconds.

    Each keyword is a key of that table. The defaults are those of study files of version 1.

    Example:
        >>> Settings(painter_radius=45, relocation="paced").painter_radius
        45
    """

    canvas_size: int = _declare(600, "side of the canvas", 300, 1200)
    snippet_size: int = _declare(20, "side of a point's picture", 4, 64)
    painter_radius: float = _declare(30.0, "radius of the painter at the start", 5, 100)
    min_opacity: float = _declare(0.1, "opacity of the faintest point", 0, 1)
    brushed_opacity: float = _declare(0.6, "least opacity of a selected point", 0, 1)
    tremor: float = _declare(8.0, "movement that still counts as holding still", 0, 30)
    pause_ms: float = _declare(800.0, "pause that opens the lens", 50, 10_000)
    first_relocation_ms: float = _declare(700.0, "length of the first relocation", 1, 10_000)
    relocation_ms: float = _declare(350.0, "length of each later one", 1, 10_000)
    relocation_interval_ms: float = _declare(
        1000.0, "shortest time from one to the next", 50, 10_000
    )
    shape_erasing: bool = _declare(True, "whether Shift makes a box or circle deselect")
    shape_probe: bool = _declare(True, "whether a box or circle inspects under the pointer")
    similarity_erasing: str = _declare(
        "sources",
        'unpaint the "painted" points covered, or the "sources" of all covered',
        choices=("sources", "painted"),
    )
    always_show_seeds: bool = _declare(False, "whether a painter colours seeds at every inspection")
    layout: str = _declare(
        "uniform",
        'one "uniform" scale, or each axis "stretched" to the middle 70%',
        choices=("uniform", "stretched"),
    )
    lens_untangling: bool = _declare(True, "whether the lens moves unselected points apart")
    lens_painter: str = _declare(
        "round", 'the lens is brushed with a "round" painter or a "box"', choices=("round", "box")
    )
    relocation: str = _declare(
        "timed", 'points move when "timed", or "paced" by Space', choices=("timed", "paced")
    )
    own: Mapping[str, Value] = field(default_factory=dict, hash=False)
    """The values of the settings that plug-in techniques declare."""


SETTINGS: dict[str, Setting] = {
    key.name: key.metadata[Setting] for key in fields(Settings) if key.metadata
}


def with_values(settings: Settings, values: Mapping[str, Any]) -> Settings:
    """Any key that is not built in is taken for a plug-in's."""
    built_in: dict[str, Any] = {
        key: type(SETTINGS[key].default)(values[key]) for key in values if key in SETTINGS
    }
    own = {key: value for key, value in values.items() if key not in SETTINGS}
    return replace(settings, **built_in, own={**settings.own, **own})


def settings_of(technique: type) -> Mapping[str, Setting]:
    """The settings that a technique declares for itself, by their keys.

    Args:
        technique: A class, which may have a dictionary `settings` of `Setting` objects.

    Example:
        >>> class Spray:
        ...     settings = {"share": Setting(0.5, "share of the covered points taken", 0, 1)}
        >>> settings_of(Spray)["share"].default
        0.5
    """
    declared = getattr(technique, "settings", {})
    if not isinstance(declared, Mapping):
        return {}  # a released plug-in may use the name for something else
    return {key: setting for key, setting in declared.items() if isinstance(setting, Setting)}


def value_of(key: str, settings: Settings, technique: type) -> Value:
    """Of a built-in setting, or of one that the technique declares."""
    if key in SETTINGS:
        return getattr(settings, key)
    return settings.own.get(key, settings_of(technique)[key].default)
