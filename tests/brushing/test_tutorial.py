"""Does what docs/add-a-technique.md says, from its own code blocks."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
from click.testing import CliRunner

from dbstudy.cli import main

PAGE = Path(__file__).parents[2] / "docs" / "add-a-technique.md"


def run_commands(lines):
    for line in lines:
        program, *arguments = shlex.split(line)
        if program == "python":
            subprocess.run([sys.executable, *arguments], check=True)
        else:
            assert program == "dbstudy"
            result = CliRunner().invoke(main, arguments, catch_exceptions=False)
            assert result.exit_code == 0, f"{line}\n{result.output}"


def apply_edits(lines, path):
    text = path.read_text(encoding="utf-8")
    for old, new in zip(lines[::2], lines[1::2], strict=True):
        assert text.count(f"\n{old[1:]}") == 1
        text = text.replace(f"\n{old[1:]}", f"\n{new[1:]}")
    path.write_text(text, encoding="utf-8")


def test_the_tutorial_ends_in_a_simulated_report_on_five_techniques(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path])  # loading the study adds its folder
    blocks = re.findall(r"```(sh|diff)\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    for language, block in blocks:
        if language == "sh":
            run_commands(block.splitlines())
        else:
            apply_edits(block.splitlines(), tmp_path / "five.toml")

    report = tmp_path / "results" / "five" / "simulated" / "report"
    trials = pd.read_csv(report / "trials.csv")
    assert trials.groupby("technique").size().to_dict() == dict.fromkeys(
        ["data_driven", "m_ball", "similarity", "distortion_aware", "lasso"], 20
    )
    assert trials.query("technique == 'lasso' and distortion == 'high_mn'").f1.mean() > 0.8
    page = (report / "report.html").read_text(encoding="utf-8")
    assert "Lasso" in page
    assert "SIMULATED" in page


def test_the_example_uses_only_the_public_protocol():
    from dbstudy import brushing
    from dbstudy.examples import lasso

    source = Path(lasso.__file__).read_text(encoding="utf-8")
    [(module, names)] = re.findall(r"^(?:from|import) (dbstudy\S*)(?: import )?(.*)", source, re.M)
    assert module == "dbstudy.brushing"
    assert set(names.split(", ")) <= set(brushing.__all__)
