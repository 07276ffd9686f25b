"""Study files for tests of the design."""

import json
from pathlib import Path

from dbstudy.catalog.finding import load_study
from dbstudy.catalog.starter import write_starter
from dbstudy.design.loading import parse_study
from dbstudy.paper.studies import bundled_text

FOUR_TECHNIQUES = ["data_driven", "m_ball", "similarity", "distortion_aware"]


def edited_starter(*edits, name="mine"):
    """Write what `init` writes in the current folder, with each (old, new) replaced."""
    Path(f"{name}.toml").unlink(missing_ok=True)
    [path] = write_starter(name)
    text = path.read_text(encoding="utf-8")
    for old, new in edits:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    path.write_text(text, encoding="utf-8")
    return path


def write_plug_ins(folder, module, count):
    """Write a module of `count` techniques, and return how a study file names them."""
    lines = ["from dbstudy.examples.lasso import Lasso"]
    lines += [f"class Own{n}(Lasso): title = 'Own {n}'" for n in range(count)]
    (folder / f"{module}.py").write_text("\n".join(lines), encoding="utf-8")
    return [f"{module}:Own{n}" for n in range(count)]


def load_design(folder, participants, factors, controlled, version=1, **tables):
    lines = [f"version = {version}", f"participants = {participants}"]
    for table, keys in {"factors": factors, "controlled": controlled, **tables}.items():
        lines += [f"[{table}]", *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
    path = folder / "design.toml"
    path.write_text("\n".join(lines), encoding="utf-8")
    return load_study(path, folder)


def released(name):
    """The bundled study as 0.1.0 defined it."""
    return parse_study(bundled_text(name, 1), name, Path())
