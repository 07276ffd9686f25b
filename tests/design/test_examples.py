import re
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from dbstudy.cli import main

EFFECTS = {
    "snippets-vs-dots": {"technique", "drawing", "distortion"},
    "paced-relocation": {"relocation", "distortion", "clusters"},
    "own-projection": {"technique", "distortion", "data"},
}


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("example", EFFECTS)
def test_an_example_runs_from_stimuli_to_a_simulated_report(example, tmp_path, monkeypatch):
    def run(*arguments):
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    monkeypatch.chdir(tmp_path)
    advice = run("init", "mine", "--from", example)
    text = Path("mine.toml").read_text(encoding="utf-8")
    assert len(text.splitlines()) < 30
    run("schedule", "--study", "mine.toml")
    # The fewest people and points, to be quick.
    text = re.sub(r"participants = \d+", f"participants = {4 if '[between]' in text else 2}", text)
    text = re.sub(r"\npoints = \d+", "", text if "[fixed]" in text else f"{text}[fixed]")
    Path("mine.toml").write_text(text.replace("[fixed]", "[fixed]\npoints = 20"), encoding="utf-8")
    for command in re.findall(r"  dbstudy (.*)", advice):
        in_workers = command.startswith(("generate", "simulate"))
        run(*command.split(), *(["--jobs", "1"] if in_workers else []))
    report = Path("results/mine/simulated/report")
    assert EFFECTS[example] <= set(pd.read_csv(report / "anova.csv").effect)
    assert "SIMULATED" in (report / "report.html").read_text(encoding="utf-8")
