"""Does what docs/add-a-technique.md says, from its own code blocks."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
from click.testing import CliRunner

from dbstudy.cli import main
from dbstudy.window.explorer.regions import CANVAS
from support.explorer import drag, script_window

PAGE = Path(__file__).parents[2] / "docs" / "add-a-technique.md"
NAME_OR_BLOCK = re.compile(r"Save this as `(.+?)`|```(\w+)\n(.*?)```", re.DOTALL)


def run(line):
    program, *arguments = shlex.split(line)
    if program == "python":
        return subprocess.check_output([sys.executable, *arguments], text=True)
    assert program == "dbstudy"
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == 0, f"{line}\n{result.output}"
    return result.output


def test_the_tutorial_ends_in_a_simulated_report(tmp_path, monkeypatch, undrawn):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path])  # loading a plug-in adds its folder
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    script_window(monkeypatch, drag(CANVAS.center, CANVAS.midleft, CANVAS.midright))
    names, printed = [], ""
    for name, language, block in NAME_OR_BLOCK.findall(PAGE.read_text(encoding="utf-8")):
        if name:
            names.append(name)
        elif language == "sh":
            printed += "".join(map(run, block.splitlines()))
        else:
            Path(names.pop()).write_text(block, encoding="utf-8")

    counts = sorted(map(int, re.search(r"each cluster: \[(.*)\]", printed)[1].split()))
    assert counts[0] == 0
    assert counts[1] > 20
    assert '"sieve"' in Path("results/explore/two/work.json").read_text(encoding="utf-8")
    report = Path("results/sieves/simulated/report")
    trials = pd.read_csv(report / "trials.csv")
    assert trials.groupby(["technique", "least_closeness"]).size().to_dict() == {
        (technique, least): 4 for technique in ("sieve", "lasso") for least in (0.02, 0.1)
    }
    assert trials.groupby("technique").f1.mean().min() > 0.4
    page = (report / "report.html").read_text(encoding="utf-8")
    assert "Sieve" in page
    assert "SIMULATED" in page


def test_the_example_uses_only_the_public_protocol():
    from dbstudy import brushing
    from dbstudy.examples import lasso

    source = Path(lasso.__file__).read_text(encoding="utf-8")
    [(module, names)] = re.findall(r"^(?:from|import) (dbstudy\S*)(?: import )?(.*)", source, re.M)
    assert module == "dbstudy.brushing"
    assert set(names.split(", ")) <= set(brushing.__all__)
