from dataclasses import replace

import numpy as np
import pytest
from sklearn.metrics import f1_score

from dbstudy.brushing.registry import BUILT_IN
from dbstudy.examples.lasso import Lasso
from dbstudy.simulation.demonstration import demonstrate
from dbstudy.simulation.person import Person
from dbstudy.simulation.strategies import perform
from dbstudy.simulation.traits import Traits
from support.scenes import faithful_scene, mixed_scene

every_technique = pytest.mark.parametrize("technique", [*BUILT_IN.values(), Lasso])


class Screen:
    """Offers a person only what a window does, and keeps what they did."""

    def __init__(self, technique):
        self.events = []
        self.frame = technique.frame
        self._handle = technique.handle

    def handle(self, event):
        self.events.append(event)
        self._handle(event)


def brush(technique, scene, shown_labels, target, seed=0, **traits):
    screen = Screen(technique(scene))
    rng = np.random.default_rng(seed)
    person = Person(screen, shown_labels, target, scene.settings, Traits(**traits), rng)
    perform(person, technique.gesture)
    return screen.events, person.hand.now


def score(scene, labels, target):
    return f1_score(labels == target, scene.brushes.labels > 0)


@every_technique
@pytest.mark.parametrize(("inspection", "target"), [("none", 0), ("global", 1), ("both", 2)])
def test_a_cluster_that_stands_apart_is_selected(technique, inspection, target):
    scene, labels = faithful_scene(inspection)
    brush(technique, scene, labels, target)
    assert score(scene, labels, target) >= 0.9


def test_the_lens_pulls_a_cluster_out_of_a_mixture_where_a_lasso_cannot():
    scores = []
    for technique in (BUILT_IN["distortion_aware"], Lasso):
        scene, labels = mixed_scene()
        brush(technique, scene, labels, 0)
        scores.append(score(scene, labels, 0))
    assert scores[0] >= 0.9 > scores[1]


@every_technique
def test_it_acts_only_through_events_that_a_mouse_could_send(technique):
    scene, labels = mixed_scene()
    events, end = brush(technique, scene, labels, 1, patience_s=15)
    times = [event.t for event in events]
    assert times == sorted(times)
    assert all(event.x == round(event.x) and event.y == round(event.y) for event in events)
    buttons = [event.kind for event in events if event.kind in ("down", "up")]
    assert buttons == ["down", "up"] * (len(buttons) // 2)

    again, _ = mixed_scene()
    replayed = technique(again)
    for event in events:
        replayed.handle(event)
    replayed.frame(end)
    assert scene.brushes.members.size
    assert np.array_equal(again.brushes.labels, scene.brushes.labels)


@every_technique
def test_classes_that_it_cannot_see_do_not_change_what_it_does(technique):
    class Blank(technique):
        def frame(self, t):
            frame = super().frame(t)
            return replace(frame, opacity=np.zeros_like(frame.opacity))

    def events_for(target):
        scene, labels = faithful_scene()
        return brush(Blank, scene, labels, target, patience_s=10)[0]

    assert events_for(0) == events_for(1)


def test_patience_bounds_the_work():
    technique = BUILT_IN["m_ball"]
    hasty = brush(technique, *mixed_scene(), 0, patience_s=5)
    patient = brush(technique, *mixed_scene(), 0, patience_s=90)
    assert hasty[1] < patient[1]
    assert hasty[0][:20] == patient[0][:20]


def test_participants_differ_in_every_trait():
    first, second = (vars(Traits.drawn(np.random.default_rng(seed))) for seed in (0, 1))
    assert all(first[name] != second[name] for name in first)


@every_technique
def test_a_demonstration_is_short_and_selects_the_target(technique):
    scene, labels = faithful_scene()
    events = demonstrate(technique, scene, labels, 0)
    fresh, _ = faithful_scene()
    shown = technique(fresh)
    for event in events:
        shown.handle(event)
    assert events[-1].t < 35_000
    assert score(fresh, labels, 0) >= 0.9
