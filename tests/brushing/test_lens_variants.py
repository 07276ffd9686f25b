"""Distortion-aware brushing with a box for a painter, and with relocation on a key."""

import numpy as np
import pytest
import shapely

from dbstudy.brushing import Settings
from dbstudy.brushing.controls import controls_of
from dbstudy.brushing.frame import rim_of
from dbstudy.brushing.techniques.distortion_aware import DistortionAwareBrushing
from support.scenes import BOX, PACED, Script, mixed_scene, near, random_events

every_variant = pytest.mark.parametrize("variant", [BOX, PACED, BOX | PACED], ids=str)


def start(**settings):
    return Script(DistortionAwareBrushing, mixed_scene(**settings)[0])


def in_box(positions, a, b):
    box = shapely.box(*np.minimum(a, b), *np.maximum(a, b))
    return set(np.flatnonzero(shapely.intersects_xy(box, *positions.T)))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("relocation", ["timed", "paced"])
def test_a_box_takes_or_erases_what_it_encloses_on_screen(relocation, seed):
    script, expected = start(**BOX, relocation=relocation), set()
    rng = np.random.default_rng(seed)
    for erasing in (False, False, True, False, True):
        a, b = rng.uniform(200, 290, 2), rng.uniform(310, 400, 2)
        script.send("leave")
        enclosed = in_box(script.wait(3000).positions, a, b)
        script.drag(a, b, shift=erasing)
        script.send("relocate")
        expected = expected - enclosed if erasing else expected | enclosed
        assert script.selection == expected


def test_a_box_previews_holds_the_points_still_and_can_be_cancelled():
    script = start(**BOX)
    script.send("move", (250, 250))
    script.send("down")
    script.send("move", (330, 330))
    frame = script.wait(5000)
    assert frame.cancellable
    assert not frame.relocated
    assert set(np.flatnonzero(frame.colors)) == in_box(frame.positions, (250, 250), (330, 330))
    script.send("cancel")
    script.send("up")
    assert not script.selection


def test_the_lens_still_opens_after_a_click_that_took_nothing():
    script = start(**BOX)
    script.drag((300, 300))
    assert not script.selection
    assert rim_of(script.wait(900)) is not None


def test_a_released_box_brings_the_lens_around_its_points():
    script = start(**BOX)
    script.drag((280, 280), (320, 320))
    frame = script.wait(2000)
    hull = shapely.Polygon(rim_of(frame)).buffer(1e-6)
    assert shapely.contains_xy(hull, *frame.positions[sorted(script.selection)].T).all()


@every_variant
def test_a_click_takes_what_an_open_lens_holds(variant):
    script = start(**variant)
    script.send("move", (300, 300))
    script.send("relocate")
    held = near(script.wait(2000).positions, (300, 300), 30)
    assert held != near(script.scene.layout, (300, 300), 30)
    script.drag((303, 300))
    assert script.selection == held


@pytest.mark.parametrize("painter", ["round", "box"])
@pytest.mark.parametrize("seed", range(6))
def test_paced_points_never_move_without_the_key(painter, seed):
    script = start(**PACED, lens_painter=painter)
    for event in random_events(seed):
        script.technique.handle(event)
        np.testing.assert_array_equal(
            script.technique.frame(event.t).positions, script.scene.layout
        )


def test_the_key_does_what_the_timer_would_have_done():
    timed, paced = start(), start(**PACED)
    for script in (timed, paced):
        script.send("down", (300, 300))
    assert paced.wait(0).status.key == "update_status"
    paced.send("relocate", after=0)
    for script in (timed, paced):
        script.send("up")
    frame = paced.wait(3000)
    assert frame.relocated
    assert not frame.status
    np.testing.assert_array_equal(frame.positions, timed.wait(3000).positions)


@pytest.mark.parametrize("seed", range(3))
def test_timed_relocation_ignores_the_key(seed):
    events = random_events(seed, extra=["relocate"] * 2)
    outcomes = []
    for given in (events, [event for event in events if event.kind != "relocate"]):
        technique = start().technique
        for event in given:
            technique.handle(event)
        outcomes.append(technique.frame(events[-1].t + 3000).positions)
    np.testing.assert_array_equal(*outcomes)


@pytest.mark.parametrize(
    ("variant", "inputs"),
    [
        ({}, "Hold still, Drag, Shift + drag, Wheel, R"),
        (PACED, "Space, Drag, Shift + drag, Wheel, R"),
        (BOX, "Hold still, Click, Drag, Shift + drag, Escape, Wheel, R"),
        (BOX | PACED, "Space, Click, Drag, Shift + drag, Escape, Wheel, R"),
    ],
)
def test_the_listed_controls_follow_the_settings(variant, inputs):
    controls = controls_of(DistortionAwareBrushing, Settings(**variant))
    assert ", ".join(given for given, _ in controls) == inputs
