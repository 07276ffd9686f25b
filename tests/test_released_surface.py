"""Whatever a release offered is still there, and can be called as it was."""

import json
import re
from pathlib import Path

import pytest

from support import surface

ROOT = Path(__file__).parents[1]
RELEASES = sorted((ROOT / "tests/samples/released-surface").glob("*.json"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)


@every_release
def test_commands_keep_their_flags(release):
    today = surface.commands()
    for command, options in json.loads(release.read_text())["commands"].items():
        for option, then in options.items():
            now, place = today[command][option], f"{command} {option}"
            assert now["values"] == then["values"], place
            assert then["default"] in (None, now["default"]), place
            assert now["required"] <= then["required"], place
            assert not now["choices"] or set(now["choices"]) >= set(then["choices"]), place
        added = today[command].keys() - options.keys()
        assert not any(today[command][option]["required"] for option in added), command


@every_release
def test_python_names_keep_their_arguments(release):
    today = surface.python_names()
    for name, then in json.loads(release.read_text())["python"].items():
        assert name in today
        if then is None:
            continue
        positional = [argument for argument in then if "POSITIONAL" in argument["kind"]]
        assert today[name][: len(positional)] == positional, name
        assert all(argument in today[name] for argument in then), name
        added = [argument for argument in today[name] if argument not in then]
        assert all(a["default"] or a["kind"].startswith("VAR") for a in added), name


def test_make_keeps_its_targets():
    targets = set(re.findall(r"^([a-z]+):", (ROOT / "Makefile").read_text(), re.MULTILINE))
    assert targets >= {
        "help",
        "demo",
        "try",
        "participant",
        "analyze",
        "reproduce",
        "bench",
        "test",
    }
