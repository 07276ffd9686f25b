import csv
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from sklearn.manifold import trustworthiness

from dbstudy.catalog.finding import load_study
from dbstudy.cli import main
from dbstudy.errors import UserError
from dbstudy.experiment.run import open_run
from dbstudy.locking import claim
from dbstudy.projections.methods import random_plane
from dbstudy.projections.signature import Projection
from dbstudy.stimuli import md_space
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.workers import run_unordered
from support.tiny_study import write_tiny_study

FOLDER = Path("stimuli/tiny")
OTHER_SEED = {"seed = 1": "seed = 2"}
VICTIM = "high_fn-any-3x30-1"


@pytest.fixture(scope="module")
def mnist(lab_template):
    return md_space.load_md_space(load_study(lab_template / "tiny.toml"))


@pytest.fixture(autouse=True)
def _read_mnist_once(monkeypatch, mnist):
    monkeypatch.setattr("dbstudy.stimuli.making.load_md_space", lambda study, level: mnist)


def contents():
    return {path.name: path.read_bytes() for path in FOLDER.iterdir() if path.name != ".lock"}


def run(*arguments):
    return CliRunner().invoke(
        main, ["generate-stimuli", "--study", "tiny.toml", "--jobs", "1", *arguments]
    )


def write_record(study, simulated=False):
    """One for each slot, so that every stimulus is referred to."""
    for slot in range(1, study.participants + 1):
        with open_run(study, f"P{slot}", simulated=simulated) as participant:
            participant.consent()
    return next(study.results_folder(simulated=simulated).glob("P1.*.jsonl"))


def test_the_manifest_describes_the_files(lab):
    rows = list(csv.DictReader((FOLDER / "manifest.csv").read_text("utf-8").splitlines()))
    assert {row["distortion"] for row in rows} == {"low", "high_fn", "pca"}
    for row in rows:
        path = FOLDER / f"{row['stimulus']}.npz"
        assert row["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()
        assert f"numpy=={np.__version__}" in row["libraries"]
        with np.load(path) as arrays:
            data, projection = arrays["data"], arrays["projection"]
            assert arrays["images"].shape == (len(data), 28, 28)
            assert (arrays["labels"] == int(row["target"])).sum() == int(row["points"])
        assert float(row["trustworthiness"]) == pytest.approx(trustworthiness(data, projection))
        assert float(row["continuity"]) == pytest.approx(trustworthiness(projection, data))


def test_what_is_up_to_date_is_left_alone(lab):
    before = {path: path.stat().st_mtime_ns for path in FOLDER.iterdir()}
    assert "are up to date" in run().stdout
    assert {path: path.stat().st_mtime_ns for path in FOLDER.iterdir()} == before


def test_a_killed_run_with_two_workers_ends_in_the_same_bytes_as_one_worker(lab):
    before = contents()
    shutil.rmtree(FOLDER)
    script = (
        "import os\n"
        "from dbstudy.catalog.finding import load_study\n"
        "from dbstudy.stimuli.generate import generate_stimuli\n"
        "def die(stage, done, total):\n"
        "    if done == total - 1 > 0: os._exit(9)\n"
        "generate_stimuli(load_study('tiny.toml'), 2, die)\n"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 9
    (FOLDER / ".left.npz.0000.part").write_bytes(b"half")
    assert generate_stimuli(lab, jobs=1).generated == 1
    assert contents() == before


@pytest.mark.parametrize(
    "name", [f"{VICTIM}.npz", "manifest.csv", "gallery.png", "distortion-check.txt"]
)
@pytest.mark.parametrize("harm", ["missing", "cut short"])
def test_a_file_is_repaired_even_after_participants_have_run(lab, name, harm):
    write_record(lab)
    before = contents()
    (FOLDER / name).unlink()
    if harm == "cut short":
        (FOLDER / name).write_bytes(before[name][:200])
    assert run().exit_code == 0
    assert contents() == before


def test_the_store_says_what_is_wrong_and_what_to_run(lab):
    store = StimulusStore(lab)
    remedy = "generate-stimuli --study tiny.toml"
    for use in (store.verify, lambda: store.load(VICTIM)):
        store.path(VICTIM).write_bytes(b"other")
        with pytest.raises(UserError, match=f"{VICTIM}.npz has changed.*{remedy}"):
            use()
        store.path(VICTIM).unlink()
        with pytest.raises(UserError, match=f"{VICTIM}.npz is missing.*{remedy}"):
            use()
    with pytest.raises(UserError, match=f"other settings.*{remedy}"):
        StimulusStore(write_tiny_study(OTHER_SEED)).verify()
    with pytest.raises(UserError, match="no stimuli"):
        StimulusStore(write_tiny_study(name="other")).verify()


def test_without_records_a_changed_study_replaces_its_stimuli(lab):
    study = write_tiny_study({"points = 30": "points = 20"})
    assert "0 kept" in run().stdout
    StimulusStore(study).verify()
    assert not list(FOLDER.glob("*x30*"))


@pytest.mark.parametrize("flags", [(), ("--discard-simulated",)])
@pytest.mark.parametrize("readable", [True, False])
def test_records_protect_their_stimuli_from_a_changed_study(lab, flags, readable):
    write_record(lab)
    simulated = write_record(lab, simulated=True)
    if not readable:
        for path in lab.results_folder().rglob("*.jsonl"):
            path.write_bytes(b"\xff")
    before = contents()
    write_tiny_study(OTHER_SEED)
    result = run(*flags)
    assert result.exit_code == 1
    assert "under a new name" in result.stderr
    assert contents() == before
    assert simulated.exists()


def test_a_real_record_protects_its_stimuli_even_without_the_manifest(lab):
    with open_run(lab, "P01", simulated=False, slot=None) as participant:
        participant.consent()
    (FOLDER / "manifest.csv").unlink()
    before = contents()
    write_tiny_study(OTHER_SEED)
    assert "came out different" in run().stderr
    assert contents() == before


def test_simulated_records_give_way_only_on_request(lab):
    record = write_record(lab, simulated=True)
    study = write_tiny_study(OTHER_SEED)
    assert "--discard-simulated" in run().stderr
    assert record.exists()
    assert run("--discard-simulated").exit_code == 0
    assert not record.exists()
    StimulusStore(study).verify()


@pytest.mark.parametrize("lost", [[], ["manifest.csv"]])
def test_a_recorded_stimulus_that_comes_out_different_is_refused(lab, monkeypatch, lost):
    write_record(lab)
    for name in [f"{VICTIM}.npz", *lost]:
        (FOLDER / name).unlink()
    # As another version of a library might.
    monkeypatch.setattr(
        random_plane, "project", lambda ranking, *_: Projection(ranking.data[:, :2])
    )
    assert "came out different" in run().stderr
    assert not (FOLDER / f"{VICTIM}.npz").exists()


def test_the_folder_holds_the_definition_that_it_last_agreed_with(lab):
    assert (FOLDER / "study.toml").read_text("utf-8") == lab.text
    retitled = write_tiny_study({"Tiny study": "Small study"})
    assert generate_stimuli(retitled).generated == 0
    assert (FOLDER / "study.toml").read_text("utf-8") == retitled.text


def test_a_worker_that_dies_is_explained():
    with pytest.raises(UserError, match="fewer jobs"):
        list(run_unordered(os._exit, [1, 1], processes=2))


def test_a_second_generator_is_turned_away(lab):
    (FOLDER / f"{VICTIM}.npz").unlink()
    with claim(FOLDER / ".lock"):
        assert "Another dbstudy" in run().stderr
