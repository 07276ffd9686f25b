"""How a study differs from those of the paper, for its report's methods section."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from typing import Any

from dbstudy.brushing.settings import SETTINGS
from dbstudy.design.defaults import default_tables
from dbstudy.design.study import Study
from dbstudy.design.variables import VARIABLES
from dbstudy.design.variables.variable import level_text


@dataclass(frozen=True, kw_only=True)
class Difference:
    """`part`, `paper`, `here` and `direction` are plain text."""

    key: str
    part: str
    paper: str
    """What the paper, or its authors' code, does."""
    here: str
    direction: str
    """The likely effect on results."""
    kind: str = "setting"
    when: dict[str, list[Any]] = field(default_factory=dict, hash=False)


@cache
def known_differences() -> tuple[Difference, ...]:
    text = resources.files(__package__).joinpath("differences.toml").read_text("utf-8")
    return tuple(Difference(key=key, **fields) for key, fields in tomllib.loads(text).items())


def differences_of(study: Study) -> tuple[Difference, ...]:
    """Those that hold in any of its trials; first the ones that its own settings bring."""
    facts = _facts(study)
    holding = [
        difference
        for difference in known_differences()
        if all(facts[name] & set(values) for name, values in difference.when.items())
    ]
    return tuple(sorted([*holding, *_changed_numbers(facts)], key=lambda d: d.kind != "setting"))


def _facts(study: Study) -> dict[str, set[Any]]:
    """The values that each name of a `when` takes in the study."""
    stimuli = study.stimuli.model_dump()
    has_first_task = study.written_procedure.task == default_tables(1)["procedure"]["task"].strip()
    return (
        {name: {variable.default} for name, variable in VARIABLES.items()}
        | {name: {getattr(study.brushing, name)} for name in SETTINGS}
        | {name: set(study.levels(name)) for name in study.variables}
        | {
            "source": {
                name if name in ("mnist", "mnist-5k") else "other" for name in study.sources
            },
            "pool": {stimuli["pool"] or "version 1"},
            "high_mn": {stimuli.get("high_mn") or "opentsne"},
            "instruction": {"version 1" if has_first_task else "other"},
        }
    )


def _changed_numbers(facts: dict[str, set[Any]]) -> Iterator[Difference]:
    for name, setting in SETTINGS.items():
        if not isinstance(setting.default, bool | str) and facts[name] != {setting.default}:
            yield Difference(
                key=name,
                part=f"{setting.meaning.capitalize()} ({name})",
                paper=f"The replication has {setting.default:g}.",
                here=f"{', '.join(map(level_text, sorted(facts[name])))}.",
                direction="Unknown. Times may not be comparable with the paper's.",
            )
