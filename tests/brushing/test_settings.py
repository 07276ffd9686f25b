"""The settings in which version 2 studies follow the paper's authors."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.preprocessing import minmax_scale

from dbstudy.brushing import Settings, fit_to_canvas
from dbstudy.brushing.abilities import abilities_of
from dbstudy.brushing.registry import BUILT_IN
from dbstudy.examples.lasso import Lasso
from support.scenes import Script, faithful_scene, mixed_scene, near

Similarity, DistortionAware = BUILT_IN["similarity"], BUILT_IN["distortion_aware"]


def test_a_stretched_layout_fills_the_middle_70_percent_of_each_axis():
    projection = np.random.default_rng(0).normal(size=(50, 2)) * (100, 0.01)
    layout = fit_to_canvas(projection, Settings(layout="stretched"))
    np.testing.assert_allclose(layout, minmax_scale(projection * (1, -1), (90, 510)))


def test_a_flat_projection_is_stretched_along_the_middle():
    layout = fit_to_canvas([[0, 7], [1, 7]], Settings(layout="stretched"))
    np.testing.assert_allclose(layout, [[90, 300], [510, 300]])


@pytest.mark.parametrize("seed", range(5))
def test_the_painted_eraser_extends_again_from_what_is_still_painted(seed):
    scene, _ = mixed_scene(similarity_erasing="painted")
    distances = cdist(scene.neighborhood.data, scene.neighborhood.data)
    radius = np.median(np.sort(distances, axis=1)[:, 5])
    script, painted, rng = Script(Similarity, scene), set(), np.random.default_rng(seed)
    for erasing in (False, False, True, False, True, True):
        place = rng.uniform(260, 340, 2)
        script.drag(place, shift=erasing)
        covered = near(scene.layout, place, 30)
        painted = painted - covered if erasing else painted | covered
        in_range = (distances[sorted(painted)] <= radius).any(axis=0)
        assert script.selection == set(np.flatnonzero(in_range))
        assert set(script.technique.painted) == set(script.wait().painted) == painted


@pytest.mark.parametrize("inspection", ["none", "global"])
@pytest.mark.parametrize("technique", [*BUILT_IN.values(), Lasso])
def test_painters_colour_their_seeds_at_every_level_and_shade_nothing_else(technique, inspection):
    frames = []
    for level, always in ((inspection, True), (inspection, False), ("both", False)):
        script = Script(technique, mixed_scene(level, always_show_seeds=always)[0])
        script.send("move", (300, 300))
        frames.append(script.wait())
    shown, plain, local = frames
    seeds = (local.colors > 0) & (technique in (Similarity, DistortionAware))
    np.testing.assert_array_equal(shown.colors > 0, seeds)
    np.testing.assert_array_equal(shown.opacity, np.where(seeds, 1, plain.opacity))


@pytest.mark.parametrize("technique", [BUILT_IN["data_driven"], BUILT_IN["m_ball"], Lasso])
def test_without_a_probe_a_shape_is_shaded_by_its_selection_alone(technique):
    script = Script(technique, mixed_scene(shape_probe=False, always_show_seeds=True)[0])
    at_rest = script.wait().opacity
    script.send("move", (300, 300))
    hovering = script.wait()
    assert not hovering.outlines
    assert not hovering.colors.any()
    np.testing.assert_array_equal(hovering.opacity, at_rest)
    script.drag((300, 300), (340, 290), (330, 340))
    assert (script.wait().opacity != at_rest).any()


def test_without_untangling_points_keep_their_direction():
    def opened(untangling):
        scene, labels = faithful_scene(lens_untangling=untangling)
        centre = scene.layout[labels == 0].mean(axis=0).clip(110, 490)
        script = Script(DistortionAware, scene)
        script.send("move", centre)
        frame = script.wait(2000)
        before, after = (
            (positions - centre) @ (1, 1j) for positions in (scene.layout, frame.positions)
        )
        ring = (abs(after) > 30) & (abs(after) < 90)
        assert ring.sum() > 5
        return abs(np.angle(after / before))[ring].max()

    assert opened(False) < 1e-9 < opened(True)


@pytest.mark.parametrize(
    ("gesture", "expected"),
    [("box", set()), ("lasso", {"erases"}), ("lens", {"erases", "paints", "relocates"})],
)
def test_a_technique_that_declares_no_abilities_has_those_of_its_gesture(gesture, expected):
    abilities = abilities_of(type("Own", (), {"gesture": gesture}), Settings(shape_erasing=False))
    assert {name for name, able in vars(abilities).items() if able} == expected
