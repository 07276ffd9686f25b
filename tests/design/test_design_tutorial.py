"""Follows docs/design-a-study.md from top to bottom, and runs every code block."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
from click.testing import CliRunner

from dbstudy.cli import main

PAGE = Path(__file__).parents[2] / "docs" / "design-a-study.md"


def run(command):
    program, *arguments = command.split()
    if arguments[0] in ("generate-stimuli", "simulate"):
        arguments += ["--jobs", "1"]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert (program, result.exit_code) == ("dbstudy", 0), result.output
    return result.stdout


def write_penguins():
    species = np.repeat([0, 1, 2], 70)
    sizes = np.random.default_rng(0).normal(12 * np.eye(3)[species])
    table = pd.DataFrame(sizes, columns=["bill", "flipper", "mass"])
    table.assign(species=np.array(["a", "b", "c"])[species], year=2008).to_csv(
        "penguins.csv", index=False
    )


def test_every_block_does_what_the_page_says(tmp_path, monkeypatch, undrawn):
    monkeypatch.chdir(tmp_path)
    write_penguins()
    blocks = re.findall(r"```(\w*)\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    for number, (language, code) in enumerate(blocks):
        if language == "toml":
            path = Path(f"study{number}x.toml" if number else "mine.toml")
            path.write_text(code, encoding="utf-8")
            assert "The study is ready" in run(f"dbstudy schedule --check --study {path}")
            if "spectral:" in code:
                assert re.search(
                    r"laplacian +4 +0\.\d+ +0\.\d+", run(f"dbstudy generate-stimuli --study {path}")
                )
        elif language == "python":
            Path("spectral.py").write_text(code, encoding="utf-8")
        elif language == "console":
            command, _, printed = code.removeprefix("$ ").partition("\n")
            assert run(command).startswith(printed)
        else:
            assert language == "sh"
            for command in code.splitlines():
                run(command)
    assert Path("results/mine/simulated/report/report.html").is_file()
    assert len(list(Path("stimuli").iterdir())) == 2
