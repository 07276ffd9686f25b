import shutil

import numpy as np
import pytest
from sklearn.metrics import f1_score, precision_score, recall_score

from dbstudy.brushing import Event
from dbstudy.experiment import measures
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.trial import Trial
from dbstudy.stimuli.storage.store import StimulusStore
from support.scripted_run import dbstudy, take_part


def first_trial(study, technique):
    store = StimulusStore(study)
    return Trial(study, store.load(store.names[0]), {"technique": technique})


def click(t, place, shift=False):
    return [Event(t + 10 * n, kind, *place, shift) for n, kind in enumerate(["move", "down", "up"])]


def test_precision_and_recall_are_scikit_learns_and_need_no_stimuli(lab):
    take_part(lab, "P01")
    cohort = load_cohort(lab)
    stimuli = [StimulusStore(lab).load(trial.stimulus) for trial in cohort.complete[0].trials]
    shutil.rmtree("stimuli")
    found = measures.measure_cohort(lab, cohort)
    for trial, stimulus in zip(cohort.complete[0].trials, stimuli, strict=True):
        wanted = stimulus.labels == stimulus.target
        chosen = np.isin(np.arange(len(wanted)), trial.selection)
        own = found["P01", trial.trial]
        assert own.recall == pytest.approx(recall_score(wanted, chosen))
        assert own.precision == (precision_score(wanted, chosen) if chosen.any() else None)
        assert own.course is None


def test_the_course_of_a_trial_with_an_erasure(lab):
    trial = first_trial(lab, "similarity")
    wanted = trial.stimulus.labels == trial.stimulus.target
    place = trial.scene.layout[wanted][0]
    events = [*click(500, (-90, -90), shift=True), *click(1000, place), *click(3000, place, True)]
    course = measures.follow(trial, events, 4000)
    assert (course.strokes, course.erasing_strokes) == (3, 1)
    assert course.first_selection_s == pytest.approx(0.01)
    assert course.times_s == pytest.approx([0.01, 2.01])
    assert course.f1_at_times[0] > 0 == course.f1_at_times[1]


def test_the_second_score_counts_the_painted_points_alone(lab):
    trial = first_trial(lab, "similarity")
    wanted = trial.stimulus.labels == trial.stimulus.target
    place = trial.scene.layout[wanted][0]
    course = measures.follow(trial, click(0, place), 100)
    covered = np.linalg.norm(trial.scene.layout - place, axis=1) <= lab.brushing.painter_radius
    assert course.f1_painted == pytest.approx(f1_score(wanted, covered))
    assert course.f1_painted < course.f1_at_times[-1]


def test_replays_are_kept_until_someone_is_erased(lab, monkeypatch):
    take_part(lab, "P01")
    first = measures.measure_cohort(lab, load_cohort(lab))
    assert all(own.course.strokes == 1 for own in first.values())
    monkeypatch.delattr(measures, "follow")
    assert measures.measure_cohort(lab, load_cohort(lab)) == first
    dbstudy("withdraw", "P01", "--erase", "--yes")
    assert not list(lab.results_folder().rglob("*.json"))
