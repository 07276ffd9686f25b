import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.metrics import f1_score

from dbstudy.brushing.controls import controls_of
from dbstudy.brushing.frame import rim_of
from dbstudy.brushing.registry import BUILT_IN
from dbstudy.examples.lasso import Lasso
from dbstudy.simulation.demonstration import demonstrate
from dbstudy.simulation.person import Person
from dbstudy.simulation.strategies import perform
from dbstudy.simulation.task import Task
from dbstudy.simulation.traits import Traits
from support.scenes import AUTHORS, BOX, PACED, faithful_scene, mixed_scene

every_technique = pytest.mark.parametrize("technique", [*BUILT_IN.values(), Lasso])
every_version_2_way = pytest.mark.parametrize(
    ("technique", "settings"),
    [
        *((technique, AUTHORS) for technique in BUILT_IN.values()),
        *((BUILT_IN["distortion_aware"], AUTHORS | way) for way in (BOX, PACED, BOX | PACED)),
    ],
)


class Screen:
    """Offers a person only what a window does, and keeps what they did."""

    def __init__(self, technique):
        self.events = []
        self.frame = technique.frame
        self._handle = technique.handle

    def handle(self, event):
        self.events.append(event)
        self._handle(event)


def brush(technique, scene, shown_labels, target, seed=0, marked=(), **traits):
    screen = Screen(technique(scene))
    rng = np.random.default_rng(seed)
    person = Person(
        screen, Task(shown_labels, target, marked), scene.settings, Traits(**traits), rng
    )
    perform(person, technique)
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


def test_each_trait_is_log_normal_around_its_documented_value_and_independent():
    rng = np.random.default_rng(0)
    drawn = pd.DataFrame(vars(Traits.drawn(rng)) for _ in range(2000))
    page = (Path(__file__).parents[2] / "docs/simulation.md").read_text(encoding="utf-8")
    documented = dict(re.findall(r"^\| `(\w+)` \| ([\d.]+) \|", page, re.MULTILINE))
    assert set(documented) == set(drawn)
    for name, typical in documented.items():
        assert stats.kstest(drawn[name], stats.lognorm(0.2, scale=float(typical)).cdf).pvalue > 1e-3
    assert abs(np.corrcoef(np.log(drawn).T) - np.eye(len(documented))).max() < 0.1


@every_version_2_way
def test_it_uses_the_controls_of_version_2_competently(technique, settings):
    scene, labels = faithful_scene("none", **settings)
    brush(technique, scene, labels, 1)
    assert score(scene, labels, 1) >= 0.9


@every_version_2_way
def test_with_marks_it_finds_their_cluster_and_is_never_given_the_classes(technique, settings):
    scene, labels = faithful_scene(**settings)
    brush(technique, scene, None, None, marked=np.flatnonzero(labels == 2)[:5])
    assert score(scene, labels, 2) >= 0.85


@pytest.mark.parametrize("technique", BUILT_IN.values())
def test_a_poor_start_does_not_end_the_trial(technique):
    class Deaf(technique):
        """Ignores the first six presses, which is more failures than the participant bears."""

        presses = 0

        def handle(self, event):
            self.presses += event.kind == "down"
            if self.presses > 6 or event.kind not in ("down", "up"):
                super().handle(event)

    scene, labels = faithful_scene()
    brush(Deaf, scene, labels, 0, fruitless_tries=1)
    assert score(scene, labels, 0) >= 0.8


def test_with_dots_a_lens_that_gathers_nothing_does_not_end_the_trial(monkeypatch):
    scene, labels = faithful_scene(**AUTHORS)
    monkeypatch.setattr(scene.neighborhood, "closeness", lambda members: np.zeros(len(labels)))
    brush(BUILT_IN["distortion_aware"], scene, None, None, marked=np.flatnonzero(labels == 2)[:5])
    assert np.count_nonzero(labels[scene.brushes.members] == 2) >= 10


def input_of(event):
    match event.kind:
        case "down":
            return "Shift + drag" if event.shift else "Drag"
        case "wheel":
            return "Ctrl + wheel" if event.ctrl else "Wheel"
    return {"cancel": "Escape", "layout": "R", "relocate": "Space"}.get(event.kind)


@every_version_2_way
def test_a_demonstration_uses_only_listed_controls(technique, settings):
    scene, labels = mixed_scene(**settings)
    used = set(map(input_of, demonstrate(technique, scene, labels, 0))) - {None}
    listed = {given for given, _ in controls_of(technique, scene.settings)}
    assert {"Drag"} | (listed & {"Space"}) <= used <= listed


@pytest.mark.parametrize("target", range(3))
def test_the_demonstrated_lens_opens_on_several_seeds(target):
    technique = BUILT_IN["distortion_aware"]
    scene, labels = faithful_scene(**AUTHORS)
    shown = technique(faithful_scene(**AUTHORS)[0])
    for event in demonstrate(technique, scene, labels, target):
        frame = shown.frame(event.t)
        if rim_of(frame) is not None:
            break
        shown.handle(event)
    assert np.count_nonzero(frame.colors) >= 3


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
