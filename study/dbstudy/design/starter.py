"""A new study file, with every default written out to be edited."""

from pathlib import Path

from dbstudy.design.brushing_table import default_brushing_table
from dbstudy.design.names import BUNDLED, check_study_name
from dbstudy.design.schema import bundled_text
from dbstudy.errors import UserError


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
    head = bundled_text(f"{design or 'starter'}.toml")
    parts = [head, default_brushing_table(), bundled_text("defaults.toml")]
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write("\n".join(parts))
    except FileExistsError:
        raise UserError(
            f"{path} already exists and was left as it is. Edit it, or choose another name."
        ) from None
    return path
