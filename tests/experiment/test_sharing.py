import re
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.records.packing import unpack_events
from dbstudy.experiment.run import open_run
from dbstudy.experiment.steps import Questions
from support.scripted_run import dbstudy, take_part, take_step
from support.tiny_study import write_tiny_study

ANSWERS = {"age": 97, "gender": "Another gender", "confidence": 6, "comments": "I sit in room 12"}
ARCHIVE = Path("results/tiny-share")


def answer_in_full(study, participant_id):
    with open_run(study, participant_id) as run:
        while not run.finished:
            if isinstance(run.step, Questions):
                run.answer({q.key: ANSWERS[q.key] for q in run.step.questions if q.key in ANSWERS})
            else:
                take_step(run)


@pytest.fixture
def shared(lab):
    take_part(lab, "Quitter")
    dbstudy("withdraw", "Quitter")
    take_part(lab, "Resumer", trials=1)
    for participant_id in ("Resumer", "Second", "Third"):
        answer_in_full(lab, participant_id)
    take_part(lab, "Unfinished", trials=1)
    assert "3 complete participants" in dbstudy("share")
    return lab


def test_nothing_in_it_singles_anyone_out(shared):
    texts = [path for path in ARCHIVE.rglob("*") if path.suffix not in ("", ".npz", ".png", ".gz")]
    everything = "".join(f"{path}\n{path.read_text('utf-8')}" for path in texts)
    runs = {path.name.split(".")[1] for path in shared.results_folder().glob("*.jsonl")}
    ids = ["Quitter", "Resumer", "Second,", "Third", "Unfinished"]
    for trace in [*ids, *runs, str(date.today()), "room 12", "Another gender", '"age"', "said by"]:
        assert trace not in everything
    answers = pd.read_csv(ARCHIVE / "answers.csv")
    assert answers.groupby(["question", "answer"]).size().to_dict() == {("confidence", 6): 12}


def test_it_replays_and_analyses_to_the_same_numbers_elsewhere(
    shared, tmp_path_factory, monkeypatch, undrawn
):
    dbstudy("analyze")
    ours = Path("results/tiny/report/anova.csv").read_bytes()
    monkeypatch.chdir(shutil.move(ARCHIVE, tmp_path_factory.mktemp("reviewer")))
    assert "Participants: 3, trials: 24" in dbstudy("replay", "--verify")
    dbstudy("analyze")
    assert Path("results/tiny/report/anova.csv").read_bytes() == ours


def test_its_tables_hold_every_trial_and_event_and_the_codebook_every_column(shared):
    originals = [trial for person in load_cohort(shared).complete for trial in person.trials]
    trials, events = (pd.read_csv(ARCHIVE / name) for name in ("trials.csv", "events.csv.gz"))
    assert list(trials.f1) == pytest.approx([trial.f1 for trial in originals])
    assert list(events.t) == [event.t for t in originals for event in unpack_events(t.events)]
    explained = set(re.findall(r"`(\w+)`", (ARCHIVE / "CODEBOOK.md").read_text("utf-8")))
    assert {*trials, *events, *pd.read_csv(ARCHIVE / "answers.csv"), "confidence"} <= explained


@pytest.mark.parametrize("out", [ARCHIVE, "results/tiny/archive", "."])
def test_it_overwrites_nothing_and_stays_out_of_the_records(shared, out):
    assert "Name a new folder with --out" in dbstudy("share", "--out", str(out), exit_code=1)


def test_with_nobody_to_share_it_points_to_the_status_of_the_same_cohort(lab):
    write_tiny_study()
    assert "status --study tiny.toml --simulated" in dbstudy("share", "--simulated", exit_code=1)


def test_a_simulated_archive_says_so_and_brings_its_plug_in(lab):
    Path("shared_loop.py").write_text("from dbstudy.examples.lasso import Lasso as Loop")
    study = write_tiny_study({'"m_ball"': '"shared_loop:Loop"'})
    take_part(study, "S1", simulated=True)
    assert "SIMULATED" in dbstudy("share", "--simulated", "--out", "archive")
    assert "SIMULATED" in Path("archive/CODEBOOK.md").read_text("utf-8")
    assert pd.read_csv("archive/trials.csv").simulated.all()
    command = [sys.executable, "-m", "dbstudy", "status", "--simulated", "--study", "tiny.toml"]
    assert "8/8" in subprocess.check_output(command, cwd="archive", text=True)
