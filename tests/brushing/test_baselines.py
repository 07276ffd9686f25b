import numpy as np
import pytest
from scipy.spatial.distance import cdist

from dbstudy.brushing.controls import controls_of
from dbstudy.brushing.techniques.data_driven import DataDrivenBrushing
from dbstudy.brushing.techniques.m_ball import MBallBrushing
from dbstudy.brushing.techniques.similarity import SimilarityBrushing
from support.scenes import Script, faithful_scene, mixed_scene, near


def indices(mask):
    return set(np.flatnonzero(mask).tolist())


def in_box(points, a, b):
    return ((np.minimum(a, b) <= points) & (points <= np.maximum(a, b))).all(axis=1)


@pytest.mark.parametrize("seed", range(8))
def test_data_driven_strokes_add_up_md_boxes(seed):
    scene, _ = mixed_scene()
    script, data, expected = Script(DataDrivenBrushing, scene), scene.neighborhood.data, set()
    for start, end in np.random.default_rng(seed).uniform(200, 400, (2, 2, 2)):
        script.drag(start, end)
        held = data[in_box(scene.layout, start, end)]
        if len(held):
            expected |= indices(in_box(data, held.min(axis=0), held.max(axis=0)))
        assert script.selection == expected


@pytest.mark.parametrize("seed", range(8))
def test_m_ball_keeps_the_enclosed_points_within_the_ball(seed):
    scene, _ = mixed_scene()
    start, end = np.random.default_rng(seed).uniform(200, 400, (2, 2))
    script = Script(MBallBrushing, scene)
    script.drag(start, end)
    on_screen = cdist(scene.layout, scene.layout)
    in_md = cdist(scene.neighborhood.data, scene.neighborhood.data)
    enclosed = near(scene.layout, start, np.hypot(*(end - start)))
    centre = cdist([start], scene.layout).argmin()
    rim = max(enclosed, key=lambda p: on_screen[centre, p])
    assert script.selection == {p for p in enclosed if in_md[centre, p] <= in_md[centre, rim]}


@pytest.mark.parametrize("technique", [DataDrivenBrushing, MBallBrushing])
def test_a_shape_previews_and_escape_cancels_it(technique):
    script = Script(technique, mixed_scene()[0])
    script.send("down", (250, 250))
    script.send("move", (330, 330))
    frame = script.wait()
    assert frame.cancellable
    assert frame.colors.any()
    script.send("cancel")
    script.send("up")
    assert not script.selection
    script.drag((250, 250), (330, 330))
    assert script.selection == indices(frame.colors)


@pytest.mark.parametrize("allowed", [True, False])
def test_shift_erases_inside_the_shape_if_the_study_allows(allowed):
    scene, _ = mixed_scene(shape_erasing=allowed)
    script = Script(DataDrivenBrushing, scene)
    script.drag((0, 0), (600, 600))
    script.drag((0, 0), (300, 600), shift=True)
    assert script.selection == indices(scene.layout[:, 0] > (300 if allowed else 0))
    assert ("Shift + drag" in dict(controls_of(DataDrivenBrushing, scene.settings))) == allowed


@pytest.mark.parametrize(("steps", "factor"), [(0, 1), (-4, 0.6), (15, 2.5), (-99, 0)])
def test_similarity_selects_all_within_the_radius_of_a_painted_point(steps, factor):
    scene, _ = mixed_scene()
    script = Script(SimilarityBrushing, scene)
    script.drag((300, 300))
    script.send("wheel", ctrl=True, amount=steps)
    script.drag((200, 350))
    distances = cdist(scene.neighborhood.data, scene.neighborhood.data)
    radius = factor * np.median(np.sort(distances, axis=1)[:, 5])
    painted = near(scene.layout, (300, 300), 30) | near(scene.layout, (200, 350), 30)
    assert script.selection == indices(distances[sorted(painted)].min(axis=0) <= radius)


def test_a_fast_stroke_paints_everything_on_its_way():
    scene, _ = mixed_scene()
    script = Script(SimilarityBrushing, scene)
    script.send("wheel", ctrl=True, amount=-99)
    script.drag((0, 300), (600, 300))
    assert script.selection == indices(abs(scene.layout[:, 1] - 300) <= 30)


def test_similarity_eraser_clears_points_that_only_a_neighbour_selected():
    scene, labels = faithful_scene()
    script = Script(SimilarityBrushing, scene)
    first, second = (scene.layout[labels == label].mean(axis=0) for label in (0, 1))
    script.drag(second)
    kept = script.selection
    script.drag(first)
    unpainted = script.selection - kept - near(scene.layout, first, 30)
    victim = max(unpainted, key=lambda p: np.hypot(*(scene.layout[p] - first)))
    script.send("wheel", amount=-99)
    script.drag(scene.layout[victim], shift=True)
    assert victim not in script.selection
    assert kept < script.selection
