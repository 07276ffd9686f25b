"""The whole study file, and its defaults."""

import tomllib
from importlib import resources
from typing import Any

from pydantic import Field

from dbstudy.design.brushing_table import BrushingTable
from dbstudy.design.procedure import Procedure
from dbstudy.design.section import Section, Text
from dbstudy.design.stimulus_settings import DataSettings, StimulusSettings
from dbstudy.design.variables import Controlled, Factors, Fixed

VERSION = 1


class StudyFile(Section):
    version: int = Field(ge=1)
    title: Text | None = None
    seed: int = Field(default=1, ge=0, lt=2**32)
    participants: int = Field(ge=1, le=1000)
    factors: Factors
    controlled: Controlled = Controlled()
    fixed: Fixed = Fixed()
    data: DataSettings
    stimuli: StimulusSettings
    brushing: BrushingTable = BrushingTable()  # type: ignore[valid-type]
    procedure: Procedure


def bundled_text(name: str) -> str:
    return (resources.files("dbstudy.design") / "bundled" / name).read_text(encoding="utf-8")


def default_tables() -> dict[str, Any]:
    return tomllib.loads(bundled_text("defaults.toml"))


def with_defaults(written: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    """Tables merge key by key; a list, such as a questionnaire, is replaced as a whole."""
    merged = defaults | written
    for key, value in written.items():
        if isinstance(value, dict) and isinstance(defaults.get(key), dict):
            merged[key] = with_defaults(value, defaults[key])
    return merged


def without_defaults(values: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    """The inverse of `with_defaults`. A table with nothing left in it is dropped too."""
    changes = {}
    for key, value in values.items():
        if isinstance(value, dict):
            if table := without_defaults(value, defaults.get(key, {})):
                changes[key] = table
        elif key not in defaults or value != defaults[key]:
            changes[key] = value
    return changes
