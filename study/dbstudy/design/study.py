"""A study, as the rest of the program sees it."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from dbstudy.brushing.registry import load_technique
from dbstudy.brushing.settings import Setting, Settings, with_values
from dbstudy.brushing.technique import Technique
from dbstudy.design.analysis_settings import AnalysisSettings
from dbstudy.design.procedure import Procedure
from dbstudy.design.schema import ROLES, variables_with
from dbstudy.design.stimulus_settings import DataSettings, StimulusSettings
from dbstudy.design.variables.variable import Conditions, Level, Levels, Variable, level_text
from dbstudy.files import expand_home, results_folder, stimuli_folder
from dbstudy.messages import Option, command_line

DIGIT_SOURCES = ("mnist-5k", "mnist", "optdigits")
NAMED_SOURCES = (*DIGIT_SOURCES, "fashion-mnist")
"""As in `data.readers.named`, whose libraries are too slow to load for every command."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Study:
    """Each variable is in at most one of `factors`, `between`, `controlled` and `fixed`."""

    name: str
    """Of the study's folders under stimuli/ and results/."""
    root: Path
    """Holds stimuli/ and results/."""
    path: Path | None
    """The study file as the user named it; None for a bundled study."""
    folder: Path | None
    """Holds the study file, and so its plug-ins and data."""
    text: str
    """Of the study file."""
    version: int
    title: str
    seed: int
    participants: int
    factors: Levels
    """Within-subject. The technique, if it is one, comes first."""
    between: Levels
    controlled: Levels
    fixed: dict[str, Level]
    specs: dict[str, dict[Level, Any]]
    """For each variable and level, what the study file wrote, such as `module:Class`."""
    own_settings: dict[str, Setting]
    """Those that the study's plug-in techniques declare."""
    data: DataSettings
    datasets: dict[str, DataSettings]
    """By level of the variable `data`; empty in a study that does not name it."""
    stimuli: StimulusSettings
    brushing: Settings
    """Where no variable says otherwise; see `settings_for`."""
    written_procedure: Procedure
    analysis: AnalysisSettings

    @property
    def argument(self) -> str:
        """How a command names this study."""
        return str(self.path or self.name)

    def command(self, *words: str | Option) -> str:
        """A command for a message to suggest, with this study named in it."""
        plain = [word for word in words if isinstance(word, str)]
        options = [word for word in words if isinstance(word, Option)]
        return command_line(*plain, Option("study", self.argument), *options)

    @property
    def stimuli_folder(self) -> Path:
        return stimuli_folder(self.name, self.root)

    def results_folder(self, *, simulated: bool = False) -> Path:
        return results_folder(self.name, self.root, simulated=simulated)

    @property
    def variables(self) -> dict[str, Variable]:
        """Those that each trial's conditions hold."""
        known = variables_with(self.own_settings)
        return {name: variable for name, variable in known.items() if name in self.specs}

    def levels(self, variable: str) -> tuple[Any, ...]:
        return tuple(self.specs[variable])

    def role_of(self, variable: str) -> str:
        """The table of the study file that it belongs under."""
        return next(role for role in ROLES if variable in getattr(self, role))

    def acting_on(self, *parts: str) -> list[str]:
        return [name for name, variable in self.variables.items() if variable.acts_on in parts]

    def crossed(self, variables: Iterable[str]) -> list[dict[str, Any]]:
        """Every combination of their levels. The last variable changes fastest."""
        names = list(variables)
        combinations = itertools.product(*map(self.levels, names))
        return [dict(zip(names, levels, strict=True)) for levels in combinations]

    @property
    def variants(self) -> list[dict[str, Any]]:
        """Each way in which a trial can look or work."""
        return self.crossed(self.acting_on("technique", "settings", "drawing"))

    def conditions(self, **levels: Level) -> dict[str, Any]:
        """These levels, and the first of each other variable."""
        return {name: self.levels(name)[0] for name in self.variables} | levels

    @property
    def groups(self) -> list[dict[str, Any]]:
        """The combinations of between-subject levels. With no such factor there is one, empty."""
        return self.crossed(self.between)

    def group_of(self, slot: int) -> dict[str, Any]:
        return self.groups[(slot - 1) % len(self.groups)]

    def group_name(self, slot: int) -> str:
        levels = self.group_of(slot).items()
        return ", ".join(f"{name} {level_text(level)}" for name, level in levels)

    @property
    def blocks(self) -> int:
        """How many techniques one participant uses."""
        return len(self.factors.get("technique", [None]))

    @property
    def trials_each(self) -> int:
        return math.prod(map(len, self.factors.values()))

    @property
    def can_grow(self) -> bool:
        """Whether a slot's trials are the same for any number of participants."""
        return self.stimuli.pool is not None

    @property
    def techniques(self) -> tuple[str, ...]:
        return self.levels("technique")

    def technique_class(self, name: str) -> type[Technique]:
        return load_technique(self.specs["technique"][name], self.folder)

    def technique_title(self, name: str) -> str:
        """What participants know the technique as."""
        return self.procedure.titles.get(name) or self.technique_class(name).title

    def settings_for(self, conditions: Conditions) -> Settings:
        varied = {name: conditions[name] for name in self.acting_on("settings")}
        return with_values(self.brushing, varied)

    def data_for(self, conditions: Mapping[str, Any]) -> DataSettings:
        return self.datasets[conditions["data"]] if self.datasets else self.data

    @property
    def own_projections(self) -> dict[str, str]:
        """`module:function`, by level."""
        specs = self.specs["distortion"]
        return {str(level): spec for level, spec in specs.items() if spec != level}

    @property
    def sources(self) -> set[str]:
        """Of all its data sets, as the study file names them."""
        return {data.source for data in self.datasets.values()} or {self.data.source}

    def source_of(self, data: DataSettings) -> str:
        """The name of a data set, or a path that holds from any working folder."""
        return data.source if data.source in NAMED_SOURCES else self.path_of(data.source)

    def path_of(self, written: str) -> str:
        """A path in the study file, as one that holds from any working folder."""
        return written if self.folder is None else str(self.folder / expand_home(written))

    @cached_property
    def procedure(self) -> Procedure:
        usual_item = "digit" if self.sources <= set(DIGIT_SOURCES) else "item"
        return self.written_procedure.worded_for(self.techniques, usual_item)
