"""A study, as the rest of the program sees it."""

import dataclasses
import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from dbstudy.brushing.registry import load_technique
from dbstudy.brushing.settings import Settings
from dbstudy.brushing.technique import Technique
from dbstudy.design.names import study_option
from dbstudy.design.procedure import Procedure
from dbstudy.design.schema import default_tables, without_defaults
from dbstudy.design.stimulus_settings import DataSettings, StimulusSettings
from dbstudy.design.variables import Fixed, Level, Levels
from dbstudy.files import expand_home

DIGIT_SOURCES = ("mnist-5k", "mnist")
NAMED_SOURCES = (*DIGIT_SOURCES, "fashion-mnist")
"""As in `data.named`, whose libraries are too slow to load for every command."""


@dataclass(frozen=True, kw_only=True)
class Study:
    """Made by `load_study`. Each variable is in one of `factors`, `controlled` and `fixed`."""

    name: str
    """Of the study's folders under stimuli/ and results/."""
    path: Path | None
    """The study file as the user named it; None for a bundled study."""
    folder: Path | None
    """Holds the study file, and so its plug-ins and data."""
    title: str
    seed: int
    participants: int
    technique_specs: dict[str, str]
    """From level name to built-in name or `module:Class`."""
    factors: Levels
    controlled: Levels
    fixed: dict[str, Level]
    data: DataSettings
    stimuli: StimulusSettings
    brushing: Settings
    written_procedure: Procedure

    @property
    def argument(self) -> str:
        """What to give to --study."""
        return str(self.path or self.name)

    @property
    def option(self) -> str:
        """For a command that a message suggests, such as `--study "my study.toml"`."""
        return study_option(self.argument)

    @property
    def techniques(self) -> tuple[str, ...]:
        return tuple(self.technique_specs)

    def technique_class(self, name: str) -> type[Technique]:
        return load_technique(self.technique_specs[name], self.folder)

    def technique_title(self, name: str) -> str:
        """What participants know the technique as."""
        return self.procedure.titles.get(name) or self.technique_class(name).title

    def levels(self, variable: str) -> tuple[Any, ...]:
        if variable in self.fixed:
            return (self.fixed[variable],)
        return (self.factors | self.controlled)[variable]

    @property
    def data_source(self) -> str:
        """The name of a data set, or a path that holds from any working folder."""
        if self.folder is None or self.data.source in NAMED_SOURCES:
            return self.data.source
        return str(self.folder / expand_home(self.data.source))

    @cached_property
    def procedure(self) -> Procedure:
        usual_item = "digit" if self.data.source in DIGIT_SOURCES else "item"
        return self.written_procedure.worded_for(self.techniques, usual_item)

    @property
    def meaning(self) -> dict[str, Any]:
        """The study as JSON values, less the title and whatever is at its default.

        Leaving defaults out lets a later release add a setting without changing any digest.
        In return, the defaults of a version of the file format must never change.
        """
        tables = _as_json(self.data, self.stimuli, self.brushing, self.written_procedure)
        changes = without_defaults(tables | {"fixed": self.fixed}, _default_json())
        factors = self.factors | {"technique": tuple(self.technique_specs.values())}
        return {
            "seed": self.seed,
            "participants": self.participants,
            # Lists of pairs, as the order of the factors shapes the schedule.
            "factors": [[name, list(levels)] for name, levels in factors.items()],
            "controlled": {name: list(levels) for name, levels in self.controlled.items()},
            **changes,
        }

    @cached_property
    def digest(self) -> str:
        return _digest(self.meaning)

    @cached_property
    def stimuli_digest(self) -> str:
        """Of all that the content of a named stimulus depends on."""
        meaning = self.meaning
        return _digest({key: meaning[key] for key in ("seed", "data", "stimuli") if key in meaning})


def _as_json(
    data: DataSettings, stimuli: StimulusSettings, brushing: Settings, procedure: Procedure
) -> dict[str, Any]:
    sections = {"data": data, "stimuli": stimuli, "procedure": procedure}
    # exclude_defaults reaches into lists of questions, which `without_defaults` takes as a whole.
    return {"brushing": dataclasses.asdict(brushing)} | {
        name: section.model_dump(mode="json", exclude_defaults=True)
        for name, section in sections.items()
    }


def _default_json() -> dict[str, Any]:
    tables = default_tables()
    return {"fixed": Fixed().model_dump()} | _as_json(
        DataSettings.model_validate(tables["data"]),
        StimulusSettings.model_validate(tables["stimuli"]),
        Settings(),
        Procedure.model_validate(tables["procedure"]),
    )


def _digest(meaning: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode()).hexdigest()
