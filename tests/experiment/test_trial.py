import math
import random

import numpy as np
import pytest
from sklearn.metrics import f1_score as reference_f1

from dbstudy.brushing import Event
from dbstudy.design.schedule import build_schedule
from dbstudy.experiment.records.packing import pack, pack_events, unpack_events
from dbstudy.experiment.trial import Trial, f1_score
from dbstudy.stimuli.storage.store import StimulusStore
from support.scripted_run import brush


@pytest.fixture
def trial(lab):
    stimulus = StimulusStore(lab).load(build_schedule(lab)[0].stimulus)
    return Trial(lab, stimulus, {"technique": "similarity", "inspection": "both"})


def test_f1_equals_scikit_learns():
    rng = np.random.default_rng(0)
    for share in np.linspace(0, 1, 21):
        target, chosen = rng.random(60) < 0.3, rng.random(60) < share
        expected = reference_f1(target, chosen, zero_division=0)
        assert f1_score(np.flatnonzero(chosen), target) == pytest.approx(expected)


def test_a_stroke_is_scored_against_the_target(trial):
    result = brush(trial)
    chosen = np.isin(np.arange(len(trial.stimulus.labels)), result.selection)
    assert result.f1 > 0
    assert result.f1 == pytest.approx(
        reference_f1(trial.stimulus.labels == trial.stimulus.target, chosen)
    )
    assert (result.time_s, result.flags) == (2.0, ())


@pytest.mark.parametrize(
    ("events", "seconds"),
    [
        ([Event(100, "move", -5, 9), Event(200, "modifiers", 9, 9), Event(900, "move", 9, 9)], 4.1),
        ([Event(500, "down", 9, 9), Event(900, "move", 12, 9)], 4.5),
        ([Event(500, "leave")], 5.0),
    ],
)
def test_time_runs_from_the_first_movement_over_the_canvas(trial, events, seconds):
    for event in events:
        trial.handle(event)
    assert trial.finish(5000).time_s == pytest.approx(seconds)


def test_flags(trial):
    calm = trial.finish(10, frames_ms=[16.7, 100])
    assert (calm.f1, calm.flags) == (0, ("empty",))
    troubled = trial.finish(10, frames_ms=[16.7, 101], lost_focus=True, paused=True)
    assert troubled.flags == ("stall", "lost_focus", "paused", "empty")


def test_an_event_stamped_before_the_last_frame_is_logged_as_it_was_handled(trial):
    trial.frame(50)
    trial.handle(Event(49, "move", np.float32(0.1), 2, shift=np.True_))
    events = trial.finish(60).events
    assert events == (Event(50, "move", float(np.float32(0.1)), 2, shift=True),)
    assert unpack_events(pack_events(events)) == events


def test_events_come_back_exactly_and_take_little_room():
    rng = random.Random(1)
    events = [Event(5e-324, "wheel", -0.0, 1e308, True, True, -3)] + [
        Event(step * 8 + rng.random(), "move", rng.randrange(600) / 0.9, rng.randrange(600) / 0.9)
        for step in range(2000)
    ]
    packed = pack_events(events)
    assert unpack_events(packed) == tuple(events)
    assert math.copysign(1, unpack_events(packed)[0].x) == -1
    assert len(packed) < 25 * len(events)
    assert unpack_events(pack_events([])) == ()


@pytest.mark.parametrize("text", ["", "!!", pack_events([Event(1, "up")])[:-8], pack([1])])
def test_damaged_events_are_refused(text):
    with pytest.raises(ValueError):
        unpack_events(text)
