"""A new study file, with every default written out to be edited."""

import json
import tomllib
from importlib import resources
from pathlib import Path

from dbstudy.brushing.settings import SETTINGS
from dbstudy.design.defaults import default_tables, default_text
from dbstudy.design.names import check_study_name
from dbstudy.errors import UserError
from dbstudy.paper.studies import BUNDLED, bundled_text


def write_starter(name: str, design: str | None = None) -> Path:
    """Write NAME.toml, in the folder that `name` may start with, and return its path.

    `design` names a bundled study to start from, which must leave every other table alone.
    """
    path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    check_study_name(path.stem)
    if path.stem.lower() in BUNDLED:
        raise UserError(
            f"{path.stem} is a bundled study, whose stimuli and results yours would be mixed up "
            f"with. Choose another name, such as my-{path.stem}."
        )
    head = (
        bundled_text(design)
        if design
        else (resources.files(__package__) / "starter.toml").read_text("utf-8")
    )
    version = tomllib.loads(head)["version"]
    parts = [head, _brushing_table(version), default_text(version)]
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write("\n".join(parts))
    except FileExistsError:
        raise UserError(
            f"{path} already exists and was left as it is. Edit it, or choose another name."
        ) from None
    return path


def _brushing_table(version: int) -> str:
    lines = ["# These affect completion times, so report any change. Lengths are in pixels."]
    lines.append("[brushing]")
    usual = default_tables(version)["brushing"]
    for key, setting in SETTINGS.items():
        line = f"{key} = {json.dumps(usual.get(key, setting.default))}"
        lines.append(f"{line:<32} # {setting.meaning}")
    return "\n".join(lines) + "\n"
