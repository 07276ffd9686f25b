"""The bundled studies give a participant the conditions of the paper and of its authors' code."""

import numpy as np
import pytest

from dbstudy.brushing import Event
from dbstudy.catalog.finding import load_study
from dbstudy.experiment.trial import Trial
from dbstudy.stimuli.storage.stimulus import Stimulus
from support.scenes import blobs
from support.study_files import released


@pytest.fixture(params=[(name, v) for name in ("study1", "study2", "pilot") for v in (1, 2)])
def study(request, tmp_path):
    name, version = request.param
    return released(name) if version == 1 else load_study(name, tmp_path)


def start(study, technique):
    neighborhood, labels = blobs()
    data = neighborhood.data
    stimulus = Stimulus(
        name="blobs",
        data=data,
        projection=np.random.default_rng(0).uniform(size=(len(data), 2)) * (3, 1),
        labels=labels,
        rows=np.arange(len(data)),
        images=None,
        target=0,
        target_name="0",
        example_data=data[0],
        example_image=None,
    )
    return Trial(study, stimulus, {"technique": technique, "inspection": "none"})


def drag(trial, t, start, end, shift=False):
    for kind, place in (("move", start), ("down", start), ("move", end), ("up", end)):
        trial.handle(Event(t, kind, *place, shift=shift))
    return set(trial.finish(t).selection)


def test_each_axis_spans_420_pixels_where_the_release_had_one_scale(study):
    spans = np.ptp(start(study, "m_ball").scene.layout, axis=0)
    assert spans == pytest.approx([420, 420] if study.version == 2 else [560, 560 / 3], rel=0.02)


@pytest.mark.parametrize("technique", ["data_driven", "m_ball"])
def test_box_and_circle_erase_only_in_the_release(study, technique):
    trial = start(study, technique)
    before = drag(trial, 0, (300, 300), (380, 380))
    after = drag(trial, 10, (300, 300), (380, 380), shift=True)
    assert before
    assert (after == before) == (study.version == 2)


def test_similaritys_eraser_leaves_a_point_that_was_only_brought_in(study):
    trial = start(study, "similarity")
    selected, layout = drag(trial, 0, (300, 300), (300, 300)), trial.scene.layout
    far = max(selected, key=lambda point: np.hypot(*(layout[point] - 300)))
    assert np.hypot(*(layout[far] - 300)) > 60
    after = drag(trial, 10, layout[far], layout[far], shift=True)
    assert (far in after) == (study.version == 2)


@pytest.mark.parametrize("technique", ["similarity", "distortion_aware"])
def test_seeds_are_coloured_with_no_inspection(study, technique):
    trial = start(study, technique)
    trial.handle(Event(0, "move", *trial.scene.layout[0]))
    assert trial.frame(10).colors.any() == (study.version == 2)


def test_only_the_release_asks_for_speed(study):
    assert "accura" in study.procedure.task
    assert ("quick" in study.procedure.task) == (study.version == 1)


def test_the_paper_decides_where_the_authors_code_disagrees(study):
    assert study.data.dimensions == 10
    trial = start(study, "distortion_aware")
    assert trial.scene.neighborhood.neighbors.shape == (240, 15)  # √240 is 15.49
    trial.handle(Event(0, "move", *trial.scene.layout[0]))
    assert not trial.frame(799).relocated
    assert trial.frame(801).relocated
