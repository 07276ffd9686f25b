"""From a name or a path to a `Study`."""

import logging
from pathlib import Path

from dbstudy.catalog.editions import load_bundled
from dbstudy.design.loading import load_study_file
from dbstudy.design.spelling import offer
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.messages import Option, as_flag
from dbstudy.paper.studies import BUNDLED

# Notepad adds .txt unless told not to, and Windows hides it.
_ENDINGS = ("", ".toml", ".txt", ".toml.txt")


def load_study(name_or_path: str | Path, root: Path = Path()) -> Study:
    """Load a bundled study by its name, or a study file by its path, with or without .toml.

    `root` is the folder that holds, or will hold, stimuli/ and results/.
    """
    if isinstance(name_or_path, str) and name_or_path in BUNDLED:
        study = load_bundled(name_or_path, root)
        _warn_of_namesake(study)
        return study
    return load_study_file(_find(str(name_or_path)), root)


def _warn_of_namesake(study: Study) -> None:
    path = study.root / f"{study.name}.toml"
    if path.is_file() and path.read_bytes() != study.text.encode("utf-8"):
        logging.getLogger(__name__).warning(
            f"Using the bundled {study.name}. For the file in this folder, pass "
            f"{as_flag(Option('study', path))}."
        )


def _find(given: str) -> Path:
    for ending in _ENDINGS:
        if (path := Path(given + ending)).is_file():
            return path
    nearby = sorted(str(path) for path in Path(given).parent.glob("*.toml"))
    choices = [*BUNDLED, *(path for path in nearby if not path.endswith("pyproject.toml"))]
    raise UserError(
        f"{given!r} is neither a bundled study nor a study file. {offer(given, choices)} "
        "`dbstudy init NAME` starts a new one.",
        option="study",
    )
