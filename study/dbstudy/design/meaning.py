"""What a study file means, as JSON values and as digests that records and stimuli refer to."""

import hashlib
import json
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from dbstudy.brushing.settings import SETTINGS
from dbstudy.design.defaults import default_tables, without_defaults
from dbstudy.design.procedure import Procedure
from dbstudy.design.section import Section
from dbstudy.design.stimulus_settings import DataSettings, StimulusSettings
from dbstudy.design.study import Study
from dbstudy.design.variables import VARIABLES


def meaning_of(study: Study) -> dict[str, Any]:
    """The study, less its title, what is at its default, and the size of a cohort that can grow.

    Leaving defaults out lets a later release add a setting without changing any digest.
    """

    def written(names: Iterable[str]) -> dict[str, list[Any]]:
        return {name: list(study.specs[name].values()) for name in names}

    tables = {
        "data": _as_json(study.data),
        "datasets": {name: _as_json(data) for name, data in study.datasets.items()},
        "stimuli": _as_json(study.stimuli),
        "procedure": _as_json(study.written_procedure),
        "brushing": {key: getattr(study.brushing, key) for key in SETTINGS}
        | {**study.brushing.own},
        "fixed": {name: level for name, [level] in written(study.fixed).items()},
    }
    meaning = {
        "seed": study.seed,
        # Lists of pairs, as the order of the factors shapes the schedule.
        "factors": [list(pair) for pair in written(study.factors).items()],
        "controlled": written(study.controlled),
        **without_defaults(tables, _default_json(study.version)),
    }
    if study.between:
        meaning["between"] = [list(pair) for pair in written(study.between).items()]
    if study.version > 1:
        meaning["version"] = study.version
    if not study.can_grow:
        meaning["participants"] = study.participants
    return meaning


@lru_cache(8)
def study_digest(study: Study) -> str:
    return _digest(meaning_of(study))


def stimuli_digest(study: Study) -> str:
    """Of all that the content of a named stimulus depends on."""
    keys = ("version", "seed", "data", "datasets", "stimuli")
    meaning = {key: value for key, value in meaning_of(study).items() if key in keys}
    if own := list(study.own_projections.values()):
        meaning["projections"] = own
    return _digest(meaning)


def _as_json(section: Section) -> dict[str, Any]:
    # exclude_defaults reaches into lists of questions, which `without_defaults` takes as a whole.
    return section.model_dump(mode="json", exclude_defaults=True)


@cache
def _default_json(version: int) -> dict[str, Any]:
    tables = default_tables(version)
    return {
        "data": _as_json(DataSettings.model_validate(tables["data"])),
        "stimuli": _as_json(StimulusSettings.model_validate(tables["stimuli"])),
        "procedure": _as_json(Procedure.model_validate(tables["procedure"])),
        "brushing": {key: setting.default for key, setting in SETTINGS.items()}
        | tables["brushing"],
        "fixed": {name: variable.default for name, variable in VARIABLES.items()},
    }


def _digest(meaning: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode()).hexdigest()
