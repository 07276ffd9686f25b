"""A new study file to edit."""

import json
import tomllib
from importlib import resources
from pathlib import Path

from dbstudy.brushing.settings import SETTINGS
from dbstudy.design.defaults import default_tables, default_text
from dbstudy.design.names import check_study_name
from dbstudy.design.words import words_template
from dbstudy.errors import UserError
from dbstudy.examples.studies import EXAMPLES
from dbstudy.paper.studies import BUNDLED, bundled_text


def write_starter(name: str, design: str | None = None) -> list[Path]:
    """Write NAME.toml, in the folder that `name` may start with, and any module that it needs.

    `design` names a study of the paper's or an example. Returns the paths, the study's first.
    """
    path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    check_study_name(path.stem)
    if path.stem.lower() in BUNDLED:
        raise UserError(
            f"{path.stem} is a bundled study, whose stimuli and results yours would be mixed up "
            f"with. Choose another name, such as my-{path.stem}."
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    if design in EXAMPLES:
        text = _example(f"{design}.toml")
    else:
        usual = (resources.files(__package__) / "starter.toml").read_text("utf-8")
        text = _with_every_default(bundled_text(design) if design else usual)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise UserError(
            f"{path} already exists and was left as it is. Edit it, or choose another name."
        ) from None
    modules = [path.with_name(module) for module in EXAMPLES.get(design or "", ())]
    new = [module for module in modules if not module.exists()]
    for module in new:
        module.write_text(_example(module.name), encoding="utf-8")
    return [path, *new]


def _example(file_name: str) -> str:
    return (resources.files("dbstudy.examples.studies") / file_name).read_text("utf-8")


def _with_every_default(head: str) -> str:
    version = tomllib.loads(head)["version"]
    return "\n".join([head, _brushing_table(version), default_text(version), words_template()])


def _brushing_table(version: int) -> str:
    lines = ["# These affect completion times, so report any change. Lengths are in pixels."]
    lines.append("[brushing]")
    usual = default_tables(version)["brushing"]
    for key, setting in SETTINGS.items():
        line = f"{key} = {json.dumps(usual.get(key, setting.default))}"
        lines.append(f"{line:<32} # {setting.meaning}")
    return "\n".join(lines) + "\n"
