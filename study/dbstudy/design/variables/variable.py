"""What a study can vary, and the conditions of one trial."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from dbstudy.brushing.scene import Scene
from dbstudy.brushing.settings import Setting, Value
from dbstudy.design.section import Text

Level = Value
Levels = dict[str, tuple[Any, ...]]
"""By the variable's name."""
Conditions = Mapping[str, Any]
"""The level that each variable has in one trial."""


@dataclass(frozen=True, kw_only=True)
class Variable:
    name: str
    title: str
    acts_on: Literal["technique", "stimulus", "scene", "settings", "drawing"]
    levels: Any
    """The type of a level, as pydantic checks it."""
    default: Level | None = None
    """A study that does not name the variable has this level, which need not be among `levels`."""
    always_listed: bool = False
    """Whether schedules, records and tables show it even in a study that does not name it."""
    level_titles: Mapping[Level, str] = field(default_factory=dict)
    level_words: Mapping[Level, str] = field(default_factory=dict)
    """Levels as they are named inside a sentence, where `phrase` does not fit."""
    phrase: str = "{}"
    """Puts any other level into a sentence."""
    in_training: Level | None = None
    """The level in every round of training, if it is not the study's own."""
    name_of: Callable[[Any], Level] = lambda written: written
    """From a level as the study file writes it to its name in tables."""
    name_part: str = "{}-"
    """For a variable of the stimulus: how a level shows in the stimulus's name."""
    apply: Callable[[Scene, Any], Scene] | None = None
    """For a variable of the scene: gives the scene under a level."""


def setting_variable(name: str, setting: Setting) -> Variable:
    title = name.replace("_", " ").capitalize()
    return Variable(
        name=name,
        title=title,
        acts_on="settings",
        levels=setting_type(setting),
        default=setting.default,
        phrase=f"{title.lower()} {{}}",
        name_of=_without_needless_point,
    )


def setting_type(setting: Setting) -> Any:
    if isinstance(setting.default, str):
        return Literal[setting.choices] if setting.choices else Text
    return Annotated[type(setting.default), Field(ge=setting.lowest, le=setting.highest)]


def _without_needless_point(level: Level) -> Level:
    return int(level) if isinstance(level, float) and level.is_integer() else level


def level_text(level: Level) -> str:
    """A level as tables hold it, which is as a study file writes it, less the quotes."""
    return level if isinstance(level, str) else json.dumps(level)
