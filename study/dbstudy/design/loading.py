"""From a name or a path to a `Study`, or to a message that says what is wrong with the file."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from dbstudy.brushing.registry import technique_name
from dbstudy.brushing.settings import Settings
from dbstudy.data.text import read_text
from dbstudy.design.schema import VERSION, StudyFile, bundled_text, default_tables, with_defaults
from dbstudy.design.study import Study
from dbstudy.design.variables import VARIABLES, Levels
from dbstudy.errors import UserError

BUNDLED = ("study1", "study2", "pilot")


def load_study(name_or_path: str | Path) -> Study:
    if isinstance(name_or_path, str) and name_or_path in BUNDLED:
        name, path, text = name_or_path, None, bundled_text(f"{name_or_path}.toml")
    else:
        path = Path(name_or_path)
        name, text = path.stem, read_text(path)
    written = tomllib.loads(text)
    file = StudyFile.model_validate(with_defaults(written, default_tables()))
    return _assemble(file, list(written["factors"]), name, path)


def _assemble(file: StudyFile, factor_order: list[str], name: str, path: Path | None) -> Study:
    specs = {technique_name(spec): spec for spec in file.factors.technique}
    factors: Levels = {"technique": tuple(specs)}
    factors |= {key: getattr(file.factors, key) for key in factor_order if key != "technique"}
    controlled = {key: levels for key, levels in file.controlled if levels and len(levels) > 1}
    single = {key: levels[0] for key, levels in file.controlled if levels and len(levels) == 1}
    fixed = dict(file.fixed) | single
    return Study(
        name=name,
        path=path,
        folder=path.absolute().parent if path else None,
        title=file.title or name,
        seed=file.seed,
        participants=file.participants,
        technique_specs=specs,
        factors=factors,
        controlled=controlled,
        fixed={key: fixed[key] for key in VARIABLES if key not in factors | controlled},
        data=file.data,
        stimuli=file.stimuli,
        brushing=Settings(**dict(file.brushing)),
        written_procedure=file.procedure,
    )
