"""From a name or a path to a `Study`, or to a message that says what is wrong with the file."""

import logging
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from dbstudy.brushing.registry import technique_name
from dbstudy.brushing.settings import Settings
from dbstudy.data.text import read_text_with_notes
from dbstudy.design.mistakes import refusal, schema_mistakes, syntax_refusal
from dbstudy.design.names import BUNDLED, check_study_name
from dbstudy.design.rules import file_mistakes, study_mistakes
from dbstudy.design.schema import VERSION, StudyFile, bundled_text, default_tables, with_defaults
from dbstudy.design.spelling import offer
from dbstudy.design.study import Study
from dbstudy.design.variables import VARIABLES, Levels
from dbstudy.errors import UserError
from dbstudy.messages import as_keyword, only, spell

# Notepad adds .txt unless told not to, and Windows hides it.
_ENDINGS = ("", ".toml", ".txt", ".toml.txt")


def load_study(name_or_path: str | Path) -> Study:
    """Load a bundled study by its name, or a study file by its path, with or without .toml."""
    if isinstance(name_or_path, str) and name_or_path in BUNDLED:
        _warn_of_namesake(name_or_path)
        return _parse(bundled_text(f"{name_or_path}.toml"), name_or_path, None)
    path = _find(str(name_or_path))
    # macOS can hand back an accented letter as two characters.
    name = unicodedata.normalize("NFC", Path(path.name.removesuffix(".txt")).stem)
    check_study_name(name)
    text, guesses = read_text_with_notes(path)
    for guess in guesses:  # a wrong one would garble what participants read
        logging.getLogger(__name__).warning(f"{path}: {spell(guess, only((), as_keyword))}")
    return _parse(text, name, path)


def _warn_of_namesake(name: str) -> None:
    if Path(f"{name}.toml").is_file():
        logging.getLogger(__name__).warning(
            f"Using the bundled {name}. For the file in this folder, pass --study {name}.toml."
        )


def _find(given: str) -> Path:
    for ending in _ENDINGS:
        if (path := Path(given + ending)).is_file():
            return path
    nearby = sorted(str(path) for path in Path(given).parent.glob("*.toml"))
    choices = [*BUNDLED, *(path for path in nearby if not path.endswith("pyproject.toml"))]
    raise UserError(
        f"{given!r} is neither a bundled study nor a study file. {offer(given, choices)} "
        "`dbstudy init NAME` starts a new one."
    )


def _parse(text: str, name: str, path: Path | None) -> Study:
    label = str(path or name)
    try:
        written = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise syntax_refusal(label, text, error) from None
    _check_version(written, label)
    try:
        file = StudyFile.model_validate(with_defaults(written, default_tables()))
    except ValidationError as error:
        raise refusal(label, schema_mistakes(error)) from None
    folder = path.absolute().parent if path else None
    if mistakes := file_mistakes(file, folder):
        raise refusal(label, mistakes)
    study = _assemble(file, list(written["factors"]), name, path, folder)
    if mistakes := study_mistakes(study):
        raise refusal(label, mistakes)
    return study


def _check_version(written: dict[str, Any], label: str) -> None:
    """Comes first, since a newer file's keys would all look like mistakes."""
    version = written.get("version")
    if isinstance(version, int) and version > VERSION:
        raise UserError(
            f"{label}: version: the file has format {version}, and this dbstudy reads up to "
            f"{VERSION}. Upgrade dbstudy. If you raised the number to mark an edit, set it back."
        )


def _assemble(
    file: StudyFile, factor_order: list[str], name: str, path: Path | None, folder: Path | None
) -> Study:
    specs = {technique_name(spec): spec for spec in file.factors.technique}
    factors: Levels = {"technique": tuple(specs)}
    factors |= {key: getattr(file.factors, key) for key in factor_order if key != "technique"}
    controlled = {key: levels for key, levels in file.controlled if levels and len(levels) > 1}
    # A controlled variable with one level is a fixed one.
    single = {key: levels[0] for key, levels in file.controlled if levels and len(levels) == 1}
    fixed = dict(file.fixed) | single
    return Study(
        name=name,
        path=path,
        folder=folder,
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
