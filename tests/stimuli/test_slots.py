"""Making one slot's stimuli at a time, and a cohort that grows."""

import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from PIL import Image

from dbstudy.cli import main
from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.experiment.run import open_run
from dbstudy.projections.methods import random_plane
from dbstudy.projections.signature import Projection
from dbstudy.stimuli import making
from dbstudy.stimuli.storage import store
from dbstudy.stimuli.storage.store import StimulusStore

FOLDER = Path("stimuli/blobs")
SHARED = {"[stimuli]": '[stimuli]\npool = "shared"'}
FOUR = {"participants = 2": "participants = 4"}


def dbstudy(*arguments):
    return CliRunner().invoke(main, [*arguments, "--study", "blobs.toml"], catch_exceptions=False)


def generate(*arguments):
    return dbstudy("generate-stimuli", "--jobs", "1", *arguments)


def contents(pattern="*"):
    return {path.name: path.read_bytes() for path in FOLDER.glob(pattern)}


def stored():
    return {path.stem for path in FOLDER.glob("*.npz")}


def seat(study, participant_id, slot=None):
    with open_run(study, participant_id, slot=slot) as run:
        run.consent()
        return run.slot


@pytest.mark.parametrize("pool", [{}, SHARED], ids=["fresh", "shared"])
def test_slots_in_any_order_add_up_to_a_full_run(blob_study, pool):
    study = blob_study(pool | FOUR)
    generate()
    whole = contents()
    shutil.rmtree(FOLDER)
    assert "needed for slot 3" in generate("--slot", "3").stdout
    assert stored() == set(stimuli_of_slot(study, 3))
    for slot in "412":
        generate("--slot", slot)
    assert contents() == whole


@pytest.mark.parametrize("pool", [{}, SHARED], ids=["fresh", "shared"])
def test_a_cohort_grows_and_shrinks_without_a_change_to_what_is_stored(blob_study, pool):
    study = blob_study(pool)
    generate()
    seat(study, "P1")
    files, manifest = contents("*.npz"), contents()["manifest.csv"]
    grown = blob_study(pool | {"participants = 2": "participants = 6"})
    assert generate().exit_code == 0
    StimulusStore(grown).verify()
    assert files.items() <= contents().items()
    assert contents()["manifest.csv"].startswith(manifest)
    everything = contents("*.npz")
    blob_study(pool)
    assert "up to date" in generate().stdout
    assert contents("*.npz") == everything


def test_a_participant_gets_the_slot_that_they_hold_or_would_be_given(blob_study):
    study = blob_study(FOUR)
    assert "slot 3" in generate("--for", "P1", "--slot", "3").stdout
    assert not Path("results").exists()
    seat(study, "P1", 3)
    assert "slot 3" in generate("--for", "P1").stdout
    assert "slot 1" in generate("--for", "P2").stdout
    assert seat(study, "P2") == 1
    assert stored() == {*stimuli_of_slot(study, 1), *stimuli_of_slot(study, 3)}
    assert "held by P1" in generate("--for", "P3", "--slot", "3").stderr
    assert "no slot 5" in generate("--slot", "5").stderr
    assert "cannot be an ID" in generate("--for", "../P").stderr


def test_a_slot_is_ready_only_when_earlier_participants_stimuli_are_whole_too(blob_study):
    study = blob_study()
    generate("--for", "P1")
    seat(study, "P1")
    (FOLDER / f"{stimuli_of_slot(study, 1)[0]}.npz").unlink()
    generate("--for", "P2")
    assert seat(study, "P2") == 2


def test_a_study_that_cannot_grow_gets_everything(blob_study):
    study = blob_study({"version = 2": "version = 1"})
    generate("--for", "P1")
    StimulusStore(study).verify()
    assert b"code_digest" not in contents()["manifest.csv"]


def test_a_partly_generated_folder_serves_the_other_commands(blob_study):
    blob_study(FOUR)
    assert "4 of the 16 main stimuli" in generate("--slot", "1").stdout
    generate("--slot", "2")
    for command in (
        "run-participant S1 --simulate",
        "run-participant S2 --simulate",
        "status --simulated",
        "replay S1 --simulated --verify",
    ):
        result = dbstudy(*command.split())
        assert result.exit_code == 0, result.output
    refused = dbstudy("run-participant", "S3", "--simulate")
    assert "is missing. Run `dbstudy generate-stimuli" in refused.stderr


def test_folders_from_two_computers_merge_though_one_manifest_is_lost(blob_study, monkeypatch):
    study = blob_study()
    with monkeypatch.context() as other_computer:
        other_computer.setattr(random_plane, "project", lambda r, *_: Projection(r.data[:, :2]))
        generate("--slot", "2")
    seat(study, "P2", 2)
    theirs = contents("*.npz")
    (FOLDER / "manifest.csv").unlink()
    assert generate().exit_code == 0
    assert theirs.items() <= contents().items()
    assert seat(study, "P1") == 1


def test_many_stimuli_cost_no_more_each_than_a_few(blob_study, monkeypatch):
    study = blob_study({"participants = 2": "participants = 50"})
    written, readings = [], []
    write, read = making.write_manifest, store.read_manifest
    monkeypatch.setattr(
        making, "write_manifest", lambda path, rows: (written.extend(rows), write(path, rows))
    )
    monkeypatch.setattr(store, "read_manifest", lambda path: readings.append(path) or read(path))
    generate()
    names = StimulusStore(study).names
    for name in names:
        StimulusStore(study).load(name)
    assert len(written) < 25 * len(names)  # it would be 100 times with a rewrite after each
    assert len(readings) <= 2
    with Image.open(FOLDER / "gallery.png") as gallery:
        assert gallery.height < 2000
