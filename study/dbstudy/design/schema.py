"""The whole study file, as pydantic checks it. Its keys follow from the table of variables."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import Field, create_model

from dbstudy.brushing.settings import Setting
from dbstudy.design.analysis_settings import AnalysisSettings
from dbstudy.design.procedure import Procedure
from dbstudy.design.section import Items, Section, Text
from dbstudy.design.stimulus_settings import DataSettings, StimulusSettings
from dbstudy.design.variables import VARIABLES
from dbstudy.design.variables.variable import Variable, setting_variable

ROLES = ("factors", "between", "controlled", "fixed")


class StudyFile(Section):
    """`study_schema` gives the tables that are `Any` here their keys."""

    version: int = Field(ge=1)
    title: Text | None = None
    seed: int = Field(default=1, ge=0, lt=2**32)
    participants: int = Field(ge=1, le=1000)
    factors: Any = None
    between: Any = None
    controlled: Any = None
    fixed: Any = None
    data: DataSettings
    datasets: dict[str, DataSettings] = Field(default_factory=dict)
    stimuli: StimulusSettings
    brushing: Any = None
    procedure: Procedure
    analysis: AnalysisSettings = AnalysisSettings()

    def written(self, table: str) -> dict[str, Any]:
        """The keys that the file or its defaults set, in the order of the table of variables."""
        return getattr(self, table).model_dump(exclude_unset=True)


def variables_with(own_settings: Mapping[str, Setting]) -> dict[str, Variable]:
    return VARIABLES | {key: setting_variable(key, value) for key, value in own_settings.items()}


@cache
def study_schema(own_settings: tuple[tuple[str, Setting], ...] = ()) -> type[StudyFile]:
    variables = variables_with(dict(own_settings)).values()
    lists = {variable.name: Items[variable.levels] for variable in variables}  # type: ignore[name-defined]
    keys = {
        "factors": lists,
        "between": lists,
        "controlled": {name: kind for name, kind in lists.items() if name != "technique"},
        "fixed": {variable.name: _fixed_type(variable) for variable in variables},
        "brushing": {v.name: v.levels for v in variables if v.acts_on == "settings"},
    }
    tables: dict[str, Any] = {}
    for name, kinds in keys.items():
        fields: dict[str, Any] = {key: (kind, None) for key, kind in kinds.items()}
        table = create_model(name, __base__=Section, **fields)
        tables[name] = (table, table())
    return create_model("StudyFile", __base__=StudyFile, **tables)


def _fixed_type(variable: Variable) -> Any:
    if get_origin(variable.levels) is Literal:
        return Literal[(*get_args(variable.levels), variable.default)]
    return variable.levels
