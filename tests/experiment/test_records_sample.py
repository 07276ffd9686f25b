"""Records written by a release must open and replay in every later one."""

import shutil
from pathlib import Path

import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.replay import find_differences, load_recordings
from support.scripted_run import take_part

SAMPLE = Path(__file__).parents[1] / "samples" / "records-v1"


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLE, tmp_path / "lab"))
    return load_study("sample.toml")


def test_the_sample_opens(study):
    cohort = load_cohort(study, simulated=True)
    assert [(person.id, person.slot, person.state) for person in cohort.participants] == [
        ("001", 1, "complete"),
        ("002", 2, "withdrawn"),
        ("003", None, "withdrawn"),
    ]
    (person,) = cohort.complete
    assert person.answers[0].answers["age"] == 30
    assert ["repeated" in trial.flags for trial in person.trials] == [True, False, False, False]


def test_the_sample_replays_exactly(study):
    recordings = load_recordings(study, None, simulated=True)
    brushed = {recording.entry.technique for recording in recordings if recording.entry.f1 > 0}
    assert brushed == {"data_driven", "m_ball", "similarity", "distortion_aware"}
    assert [find_differences(recording) for recording in recordings] == [[]] * 5


def test_a_run_in_the_sample_can_be_resumed(study):
    next(Path().rglob("002.*.withdrawn")).unlink()
    assert take_part(study, "002", simulated=True) == 2
    assert [person.id for person in load_cohort(study, simulated=True).complete] == ["001", "002"]


def test_records_of_a_version_2_study_open_and_replay(tmp_path):
    lab = shutil.copytree(SAMPLE.with_name("study-v2"), tmp_path / "lab")
    study = load_study(lab / "variants.toml", lab)
    people = load_cohort(study, simulated=True).complete
    first = [person.trials[0].conditions for person in people]
    assert [(levels["lens_painter"], levels["relocation"]) for levels in first] == [
        ("round", "timed"),
        ("round", "paced"),
        ("box", "timed"),
        ("box", "paced"),
    ]
    recordings = load_recordings(study, None, simulated=True)
    assert len(recordings) >= 16 and all(recording.entry.f1 > 0 for recording in recordings)
    assert not any(map(find_differences, recordings))
