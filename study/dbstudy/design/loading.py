"""From a study file to a `Study`, or to a message that says what is wrong with the file."""

import logging
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from dbstudy.brushing.settings import Setting, Settings, with_values
from dbstudy.data.text import read_text_with_notes
from dbstudy.design.defaults import VERSION, default_tables, with_defaults
from dbstudy.design.mistakes import refusal, schema_mistakes, syntax_refusal
from dbstudy.design.names import check_study_name
from dbstudy.design.plugin_rules import declared_settings
from dbstudy.design.procedure_rules import procedure_mistakes
from dbstudy.design.rules import file_mistakes, study_mistakes
from dbstudy.design.schema import ROLES, StudyFile, study_schema, variables_with
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.messages import spell


def load_study_file(path: Path, root: Path) -> Study:
    """`root` is the folder that holds, or will hold, stimuli/ and results/."""
    # macOS can hand back an accented letter as two characters.
    name = unicodedata.normalize("NFC", Path(path.name.removesuffix(".txt")).stem)
    check_study_name(name)
    return parse_study(read_study_text(path), name, root, path)


def read_study_text(path: Path) -> str:
    text, guesses = read_text_with_notes(path)
    for guess in guesses:  # a wrong one would garble what participants read
        logging.getLogger(__name__).warning(f"{path}: {spell(guess, lambda option: None)}")
    return text


def parse_study(
    text: str, name: str, root: Path, path: Path | None = None, label: str | None = None
) -> Study:
    """Messages call the file `label`, or else by its path or its name."""
    label = label or str(path or name)
    written = _read_toml(text, label)
    folder = path.absolute().parent if path else None
    own_settings, mistakes = declared_settings(written, folder)
    if mistakes:
        raise refusal(label, mistakes)
    schema = study_schema(tuple(own_settings.items()))
    try:
        file = schema.model_validate(_filled_in(written, label))
    except ValidationError as error:
        raise refusal(label, schema_mistakes(error, schema)) from None
    if mistakes := file_mistakes(file, variables_with(own_settings), folder):
        raise refusal(label, mistakes)
    design = _design(file, written, own_settings)
    study = Study(
        name=name,
        root=root,
        path=path,
        folder=folder,
        text=text,
        version=file.version,
        title=file.title or name,
        seed=file.seed,
        participants=file.participants,
        own_settings=own_settings,
        data=file.data,
        stimuli=file.stimuli,
        written_procedure=file.procedure,
        analysis=file.analysis,
        **design,
    )
    if mistakes := [*study_mistakes(study), *procedure_mistakes(study)]:
        raise refusal(label, mistakes)
    return study


def _read_toml(text: str, label: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise syntax_refusal(label, text, error) from None
    except RecursionError:
        raise UserError(
            f"{label} nests brackets far more deeply than a study file does. Check that it is the "
            "right file; `dbstudy init NAME` writes an example."
        ) from None


def _filled_in(written: dict[str, Any], label: str) -> dict[str, Any]:
    """The version is checked first, since a newer file's keys would all look like mistakes."""
    version = written.get("version")
    if isinstance(version, int) and version > VERSION:
        raise UserError(
            f"{label}: version: the file has format {version}, and this dbstudy reads up to "
            f"{VERSION}. Upgrade dbstudy. If you raised the number to mark an edit, set it back."
        )
    known = type(version) is int and version >= 1
    tables = with_defaults(written, default_tables(written["version"] if known else VERSION))
    if isinstance(sets := tables.get("datasets"), dict) and isinstance(tables["data"], dict):
        shared = {key: value for key, value in tables["data"].items() if key != "source"}
        tables["datasets"] = {
            name: shared | own if isinstance(own, dict) else own for name, own in sets.items()
        }
    return tables


def _design(
    file: StudyFile, written: dict[str, Any], own_settings: dict[str, Setting]
) -> dict[str, Any]:
    """The fields of a `Study` that follow from the roles of its variables."""
    variables = variables_with(own_settings)
    given: dict[str, tuple[Any, ...]] = {
        name: (variable.default,) for name, variable in variables.items() if variable.always_listed
    }
    for role in ROLES:
        given |= {k: v if isinstance(v, tuple) else (v,) for k, v in file.written(role).items()}
    specs = {
        name: {variable.name_of(spec): spec for spec in given[name]}
        for name, variable in variables.items()
        if name in given
    }

    def varied(names: Any) -> dict[str, tuple[Any, ...]]:
        return {name: tuple(specs[name]) for name in names if len(specs[name]) > 1}

    # A variable with one level is a fixed one, wherever it stands.
    fixed = {name: next(iter(levels)) for name, levels in specs.items() if len(levels) == 1}
    values = {key: setting.default for key, setting in own_settings.items()}
    values |= file.written("brushing")
    values |= {key: specs[key][fixed[key]] for key in fixed if variables[key].acts_on == "settings"}
    return {
        "specs": specs,
        "factors": varied(sorted(written.get("factors", {}), key=lambda key: key != "technique")),
        "between": varied(written.get("between", {})),
        "controlled": varied(file.written("controlled")),
        "fixed": fixed,
        "brushing": with_values(Settings(), values),
        "datasets": {level: _dataset(file, spec) for level, spec in specs.get("data", {}).items()},
    }


def _dataset(file: StudyFile, spec: str) -> DataSettings:
    source = spec.replace("\\", "/")
    return file.datasets.get(spec) or file.data.model_copy(update={"source": source})
