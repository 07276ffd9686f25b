import shutil
from pathlib import Path

import pandas as pd
from click.testing import CliRunner

from dbstudy.cli import main
from dbstudy.experiment.cohort import load_cohort
from support.tiny_study import write_tiny_study


def dbstudy(*arguments):
    return CliRunner().invoke(main, [*arguments, "--study", "tiny.toml"])


def outcomes(study):
    return {
        person.id: [(trial.selection, trial.time_s) for trial in person.trials]
        for person in load_cohort(study, simulated=True).complete
    }


def test_a_cohort_is_stored_apart_replays_and_does_not_depend_on_jobs(lab):
    assert "SIMULATED" in dbstudy("simulate", "--jobs", "1").stdout
    alone = outcomes(lab)
    assert list(alone) == ["SIM01", "SIM02", "SIM03", "SIM04"]
    assert load_cohort(lab).participants == ()
    assert "trials: 32" in dbstudy("replay", "--verify", "--simulated").stdout
    assert "is complete" in dbstudy("simulate").stdout

    shutil.rmtree(Path("results"))
    assert dbstudy("run-participant", "SIM01", "--simulate").exit_code == 0
    assert "3 participants" in dbstudy("simulate", "--jobs", "2").stdout
    assert outcomes(lab) == alone

    assert dbstudy("withdraw", "SIM02", "--simulated").exit_code == 0
    assert dbstudy("simulate", "--jobs", "1").exit_code == 0
    slots = {person.id: person.slot for person in load_cohort(lab, simulated=True).complete}
    assert slots == {"SIM01": 1, "SIM02r": 2, "SIM03": 3, "SIM04": 4}


def test_sensitivity_ranks_the_techniques_on_the_same_trials_and_writes_no_record(lab):
    result = dbstudy("simulate", "--sensitivity", "--trials", "2", "--jobs", "1")
    assert result.stdout.startswith("SIMULATED")
    [written] = [path for path in Path("results").rglob("*") if path.is_file()]
    assert written == Path("results/tiny/simulated/sensitivity/trials.csv")
    trials = pd.read_csv(written)
    assert trials.simulated.all()
    assert trials.groupby(["assumption", "technique"]).stimulus.agg(tuple).nunique() == 1
    for assumption, rows in trials.groupby("assumption"):
        shown = result.stdout.split(f"{assumption}\n")[1].splitlines()[1:5]
        means = rows.groupby("technique").f1.mean()
        assert [line.split()[2] for line in shown] == [f"{f1:.3f}" for f1 in sorted(means)[::-1]]
        assert all(f"{means[line.split()[1]]:.3f}" in line for line in shown)
    times = trials.groupby("assumption").time_s.sum()
    assert times["Patience of 30 s"] < times["Patience of 180 s"]
    assert dbstudy("simulate", "--trials", "2").exit_code == 2


def test_simulating_without_stimuli_says_how_to_make_them(lab):
    shutil.rmtree("stimuli")
    result = dbstudy("simulate")
    assert result.exit_code == 1
    assert "dbstudy generate-stimuli --study tiny.toml" in result.stderr
    assert not Path("results").exists()


def test_a_fault_in_a_plug_in_is_traced_to_its_line(lab, monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    Path("faulty_tools.py").write_text(
        "from dbstudy.examples.lasso import Lasso\n"
        "class Faulty(Lasso):\n"
        "    def handle(self, event):\n"
        "        1 / 0\n"
    )
    write_tiny_study({'"data_driven"': '"faulty_tools:Faulty"'})
    result = dbstudy("simulate", "--jobs", "1")
    assert result.exit_code == 1
    assert "faulty_tools.py, line 4: Faulty raised ZeroDivisionError" in result.stderr
