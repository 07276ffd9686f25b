"""Loading a study's own techniques and projections, to find their mistakes early."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dbstudy.brushing.registry import BUILT_IN, load_technique
from dbstudy.brushing.settings import Setting, settings_of
from dbstudy.design.mistakes import Mistake
from dbstudy.design.schema import ROLES, StudyFile
from dbstudy.design.spelling import offer
from dbstudy.design.variables import VARIABLES
from dbstudy.errors import UserError
from dbstudy.projections import PROJECTIONS, load_own_projection

# A variable becomes a column of the schedule and of the trial table, beside these.
_COLUMNS = "participant slot trial block position stimulus flags simulated f1 time_s"


def declared_settings(
    written: dict[str, Any], folder: Path | None
) -> tuple[dict[str, Setting], list[Mistake]]:
    """Reads the file before it is checked, since these settings are among its keys."""
    settings: dict[str, Setting] = {}
    mistakes = []
    for key, spec in _techniques_in(written):
        try:
            for name, setting in settings_of(_load(spec, folder)).items():
                _check_setting(spec, name, setting, settings.setdefault(name, setting))
        except UserError as error:
            mistakes.append(Mistake(key, str(error)))
    return settings, mistakes


def _techniques_in(written: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for role in ROLES:
        specs = table.get("technique") if isinstance(table := written.get(role), dict) else None
        for spec in specs if isinstance(specs, list) else [specs]:
            if isinstance(spec, str):
                yield f"{role}.technique", spec.strip()


def _load(spec: str, folder: Path | None) -> type:
    if ":" not in spec and spec not in BUILT_IN:
        own = 'Name a technique of your own as "module:Class".'
        raise UserError(f'"{spec}" is unknown. {offer(spec, BUILT_IN)} {own}')
    return load_technique(spec, folder)


def _check_setting(spec: str, name: str, setting: Setting, first_declared: Setting) -> None:
    if not _allows_its_default(setting):
        raise UserError(
            f'"{spec}": its setting "{name}" has the default {setting.default!r}, which its own '
            "limits or choices rule out. Correct it in the class."
        )
    if not re.fullmatch(r"[a-z][a-z0-9_]*", str(name)):
        problem = "must be made of lower-case letters, digits and _"
    elif name in VARIABLES or name in _COLUMNS.split():
        problem = "has a name that dbstudy uses itself"
    elif setting != first_declared:
        problem = "is declared differently by another technique"
    else:
        return
    raise UserError(f'"{spec}": its setting "{name}" {problem}. Rename it in the class.')


def _allows_its_default(setting: Setting) -> bool:
    default, lowest, highest = setting.default, setting.lowest, setting.highest
    if isinstance(default, str):
        return not setting.choices or default in setting.choices
    return (lowest is None or lowest <= default) and (highest is None or default <= highest)


def projection_mistakes(file: StudyFile, folder: Path | None) -> Iterator[Mistake]:
    for role in ROLES:
        specs = file.written(role).get("distortion", ())
        for spec in [specs] if isinstance(specs, str) else specs:
            if spec in PROJECTIONS:
                continue
            try:
                load_own_projection(spec, folder)
            except UserError as error:
                yield Mistake(f"{role}.distortion", str(error))
            else:
                if (name := VARIABLES["distortion"].name_of(spec)) in PROJECTIONS:
                    clash = f'"{spec}" would be called {name} in tables, as a built-in level is.'
                    yield Mistake(f"{role}.distortion", f"{clash} Rename the function.")
