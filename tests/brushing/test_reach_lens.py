"""The explorer's lens."""

from concurrent.futures import Future
from dataclasses import replace

import numpy as np
import pytest
import shapely

from dbstudy.brushing import Neighborhood, Scene, Settings
from dbstudy.brushing.lens.ring import ring_around
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.brushing.techniques.reach import ReachBrushing
from support import naive
from support.scenes import BOX, PACED, Script, mixed_scene, near, random_events


class Unhurried:
    """An executor whose work is done when it is waited for, or when `finish` is called."""

    def __init__(self):
        self.waits, self.finish = 0, lambda: None

    def submit(self, work):
        future = Future()

        def finish():
            if not future.done():
                future.set_result(work())

        def result():
            self.waits += not future.done()
            finish()
            return Future.result(future)

        self.finish, future.result = finish, result
        return future


def strip_scene():
    data = np.random.default_rng(0).uniform(size=(400, 2)) * (4, 1)
    return Scene(Neighborhood(data), fit_to_canvas(data, Settings()))


def started(scene, executor=None):
    script = Script(lambda scene: ReachBrushing(scene, executor), scene)
    script.drag((300, 300))
    return script


def at_depth(ring, depth):
    return ring.lens.core[0] + (ring.lens.inner + depth * ring.lens.width, 0)


def take(script, depth):
    script.drag(at_depth(script.wait(2000).ring, depth))
    return script.wait(2000).ring


def erase_rim(script):
    before, ring = script.selection, script.wait(2000).ring
    script.send("wheel", amount=-7)
    script.drag(ring.positions[ring.members[-1]], shift=True)
    return before - script.selection


def set_labels(script, labels):
    script.scene.brushes.labels[:] = labels
    script.send("refresh")
    return script.wait(2000).ring


def assert_ranked_by(ring, scene, **options):
    expected = naive.reach(scene.neighborhood.data, scene.brushes.members, **options)
    np.testing.assert_allclose(ring.reach, expected[ring.points], atol=1e-4)
    left_out = np.delete(expected, np.append(ring.points, ring.members))
    assert left_out.max() <= ring.reach[-1] + 1e-4


@pytest.mark.parametrize("settings", [{}, BOX, PACED])
def test_two_clicks_take_a_cluster_that_the_layout_hides(settings):
    scene, labels = mixed_scene(**settings)
    script = started(scene)
    assert not take(script, 1).points.size
    assert script.selection == set(np.flatnonzero(labels == labels[min(script.selection)]))
    assert script.wait().status == "No other point is within reach"


@pytest.mark.parametrize("depth", [0.1, 0.5, 0.9])
def test_a_click_takes_the_counted_points_that_lie_within_the_circle_shown(depth):
    script = started(strip_scene())
    before = script.selection
    script.send("move", at_depth(script.wait(2000).ring, depth))
    shown = script.wait()
    circle = next(line.points for line in shown.outlines if line.role == "painter")
    centre = shapely.Polygon(circle).centroid
    within = near(shown.positions, centre.coords[0], centre.distance(shapely.Point(script.at)))
    assert set(np.flatnonzero(shown.colors)) == within > before == script.selection
    assert shown.status == f"Click to take {len(within - before)} of 200"
    script.send("down")
    script.send("up", np.add(script.at, 3))  # a hand slips
    assert script.selection == within


def test_escape_gives_up_a_click_and_a_drag_paints_only_its_path():
    script = started(strip_scene())
    before, frame = script.selection, script.wait(2000)
    start, end = at_depth(frame.ring, 0.5), np.add(at_depth(frame.ring, 0.5), (0, 40))
    script.send("down", start)
    script.send("cancel")
    script.send("up")
    assert script.selection == before
    script.drag(start, end)
    path = shapely.LineString([start, end])
    swept = np.flatnonzero(shapely.dwithin(path, shapely.points(frame.positions), 30))
    assert script.selection == before | set(swept) != before


def test_erased_points_and_other_brushes_count_against_until_undone():
    scene = strip_scene()
    script = started(scene)
    take(script, 0.5)
    taken = scene.brushes.labels.copy()
    erased = erase_rim(script)
    after = scene.brushes.labels.copy()
    assert erased
    assert_ranked_by(script.wait(2000).ring, scene, against=erased)
    assert_ranked_by(set_labels(script, taken), scene)
    assert_ranked_by(set_labels(script, after), scene, against=erased)
    others = script.wait().ring.points[:20]
    after[others] = 2
    assert_ranked_by(set_labels(script, after), scene, against=[*erased, *others])


def test_erasures_end_with_their_brush():
    scene = strip_scene()
    script = started(scene)
    take(script, 0.5)
    assert erase_rim(script)
    assert set_labels(script, 0) is None
    script.drag((300, 300))
    assert_ranked_by(script.wait(2000).ring, scene)


def test_ctrl_and_the_wheel_set_the_ring_and_the_walk_within_bounds():
    scene = strip_scene()
    script = started(scene)
    script.send("wheel", ctrl=True, amount=-2)
    ring = script.wait(2000).ring
    assert len(ring.points) == 100
    assert_ranked_by(ring, scene, extent=0.5)
    for amount, count in ((-50, 4), (50, 400 - len(script.selection)), (-2, 200)):
        script.send("wheel", ctrl=True, amount=amount)
        assert len(script.wait(2000).ring.points) == count


def test_the_layout_key_puts_every_point_back_and_returns():
    scene = strip_scene()
    script = started(scene)
    gathered = script.wait(2000).positions
    script.send("layout")
    np.testing.assert_array_equal(script.wait(2000).positions, scene.layout)
    script.send("layout")
    assert script.wait(2000).ring.points.size == 200
    assert (gathered != scene.layout).any()


def test_a_press_waits_for_the_lens_and_no_frame_does():
    executor = Unhurried()
    script = started(strip_scene(), executor)
    frame = script.wait(2000)
    assert (frame.busy, frame.ring, executor.waits) == (True, None, 0)
    script.send("down")
    assert (script.wait().busy, executor.waits) == (False, 1)


@pytest.mark.parametrize("seed", range(12))
def test_the_ring_lies_in_order_between_its_circles_and_all_else_outside(seed):
    random = np.random.default_rng(seed)
    scene, _ = mixed_scene(
        canvas_size=random.choice([300, 600]), snippet_size=random.choice([4, 64])
    )
    side, count = scene.settings.canvas_size, len(scene.layout)
    members = random.choice(count, random.choice([1, 20, 200]), replace=False)
    reach = random.random(count).round(1)
    place, zoom = random.uniform(-50, side + 50, 2), random.choice([1, 3, 40])
    ring = ring_around(scene, members, reach, random.choice([5, 100, 999]), place, zoom)

    centre, points = shapely.Point(ring.lens.core[0]), shapely.points(ring.positions)
    depths = (shapely.distance(centre, points) - ring.lens.inner) / ring.lens.width
    np.testing.assert_allclose(depths[ring.points], ring.depths, atol=1e-9)
    assert (np.diff(ring.depths) > 0).all()
    assert (np.diff(reach[ring.points]) <= 0).all()
    assert depths[members].max() < 0 < ring.depths[0] <= ring.depths[-1] < 1
    assert (np.delete(depths, np.append(members, ring.points)) > 1).all()
    assert shapely.box(0, 0, side, side).covers(points).all()


def play(seed, executor=None, frames=0):
    """The labels after each of many random events, among them undoing and changing the brush."""
    scene = strip_scene() if seed % 2 else mixed_scene()[0]
    lens, brushes = ReachBrushing(scene, executor), scene.brushes
    outside, timing = np.random.default_rng(seed), np.random.default_rng(frames)
    history, last, stroking = [brushes.labels.copy()], 0.0, False
    for event in random_events(seed, 200, extra=["refresh", "zoom", "relocate", "up", "up"]):
        event = replace(event, x=100 + event.x * 2 / 3, y=240 + event.y / 5)  # among the points
        for t in np.sort(timing.uniform(last, event.t, timing.integers(frames + 1))):
            if executor and timing.random() < 0.3:
                executor.finish()
            frame = lens.frame(t)
            assert np.isfinite(frame.positions).all()
            assert 0 < frame.opacity.min() <= frame.opacity.max() <= 1
            assert (frame.colors == brushes.labels)[brushes.labels != 0].all()
        if event.kind == "refresh":
            if stroking:
                lens.handle(replace(event, kind="up"))
            if outside.random() < 0.5:
                brushes.active = int(outside.integers(1, 4))
            else:
                brushes.labels[:] = history[outside.integers(len(history))]
        stroking = event.kind == "down" or (stroking and event.kind not in ("up", "refresh"))
        before, last = brushes.labels.copy(), event.t
        lens.handle(event)
        changed = before != brushes.labels
        assert {*before[changed], *brushes.labels[changed]} <= {0, brushes.active}
        history.append(brushes.labels.copy())
    return np.array(history)


@pytest.mark.parametrize("seed", range(16))
def test_the_same_events_give_the_same_labels_whenever_frames_and_answers_come(seed):
    expected = play(seed)
    assert len(np.unique(expected, axis=0)) > 2
    np.testing.assert_array_equal(play(seed, Unhurried()), expected)
    np.testing.assert_array_equal(play(seed, Unhurried(), frames=3), expected)
