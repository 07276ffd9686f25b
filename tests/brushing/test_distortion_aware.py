import numpy as np
import pytest
import shapely

from dbstudy.brushing import Neighborhood, Scene, Settings
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.brushing.techniques.distortion_aware import DistortionAwareBrushing
from support import naive
from support.scenes import Script, faithful_scene, mixed_scene, near

MIDDLE = (300, 300)


def outline(frame, role):
    found = [line.points for line in frame.outlines if line.role == role]
    return shapely.multipoints(found[0]).convex_hull if found else None


def with_open_lens(scene, at=MIDDLE):
    script = Script(DistortionAwareBrushing, scene)
    script.send("move", at)
    script.wait(1500)
    return script


def click(script):
    script.drag(script.at)
    return script.wait(2000)


def sweep_rim(script, reach):
    rim = outline(script.wait(), "inner").buffer(reach - 30, quad_segs=2)
    script.drag(*(rim.exterior.coords or [script.at]))
    return script.wait(2000)


def with_brush(scene, sweeps=2):
    script = with_open_lens(scene)
    click(script)
    for _ in range(sweeps):
        sweep_rim(script, 50)
    return script


def test_the_lens_opens_after_the_pause_and_places_points_by_closeness():
    scene, _ = mixed_scene()
    script = Script(DistortionAwareBrushing, scene)
    script.send("move", MIDDLE)
    assert outline(script.wait(799), "inner") is None
    assert outline(script.wait(1), "inner").bounds == pytest.approx((270, 270, 330, 330))
    frame = script.wait(700)
    assert outline(frame, "outer").bounds == pytest.approx((210, 210, 390, 390))

    seeds = np.flatnonzero(frame.colors)
    similarity = naive.similarity_matrix(scene.neighborhood.data)
    closeness = naive.closeness(similarity, seeds, max(5, len(seeds)))
    closeness[seeds] = 1
    before, after = scene.layout - MIDDLE, frame.positions - MIDDLE
    distance, uncertain = np.hypot(*after.T), (closeness > 0) & (closeness < 1)
    assert uncertain.any()
    np.testing.assert_allclose(distance[uncertain], 30 + 60 * (1 - closeness[uncertain]))
    turned = np.abs(np.angle((after @ (1, 1j)) / (before @ (1, 1j))))
    assert turned[closeness == 0].max() < 1e-9
    assert turned[np.where(uncertain, closeness, 0).argmax()] < 1e-9
    assert (turned * distance)[uncertain].max() <= 65  # five sidesteps
    assert (distance[closeness == 1] < 30).all()
    assert (distance[closeness == 0] > 90).all()
    np.testing.assert_allclose(frame.opacity, 0.1 + 0.9 * closeness)

    script.send("move", (340, 300))
    np.testing.assert_array_equal(script.wait(350).positions, scene.layout)


def test_tremor_neither_restarts_the_pause_nor_spoils_the_press():
    script = Script(DistortionAwareBrushing, mixed_scene()[0])
    for step in range(32):
        script.send("move", (300 + 3 * (-1) ** step, 300), after=50)
        assert (outline(script.wait(), "inner") is not None) == (step >= 16)
    lens = outline(script.wait(), "inner").centroid.coords[0]
    gathered = near(script.wait().positions, lens, 30)
    script.send("down", (lens[0] + 5, lens[1] + 4))
    assert script.selection == gathered


def test_a_press_during_the_animation_takes_what_a_later_one_would():
    patient = with_open_lens(mixed_scene()[0])
    patient.send("down")
    hasty = Script(DistortionAwareBrushing, mixed_scene()[0])
    hasty.send("move", MIDDLE)
    assert near(hasty.wait(900).positions, MIDDLE, 30) != patient.selection
    hasty.send("down")
    assert hasty.selection == patient.selection


def test_a_point_that_flies_across_the_painter_is_not_captured():
    def in_flight():
        script = Script(DistortionAwareBrushing, mixed_scene()[0])
        script.drag((300, 300))
        return script

    rehearsal = in_flight()
    midway, landed = rehearsal.wait(300).positions, rehearsal.wait(500).positions
    flights = np.hypot(*(landed - midway).T)
    flights[list(rehearsal.selection)] = 0
    flyer = flights.argmax()
    assert flights[flyer] > 40

    script = in_flight()
    script.send("down", midway[flyer], after=300)
    script.send("up")
    assert flyer not in script.selection


def test_a_stroke_during_an_animation_takes_the_points_at_rest():
    scene, _ = mixed_scene()
    script = Script(DistortionAwareBrushing, scene)
    script.drag(MIDDLE)
    frame = script.wait(100)
    assert frame.relocated
    resting = np.flatnonzero((frame.positions == scene.layout).all(axis=1) & (frame.colors == 0))
    far = max(resting, key=lambda p: np.hypot(*(scene.layout[p] - MIDDLE)))
    script.drag(scene.layout[far])
    assert far in script.selection


def test_a_click_takes_nothing_that_has_yet_to_arrive_but_a_held_painter_does():
    def scene_with_a_hole():
        """The painter covers a whole cluster but one point, which is then drawn into the hull."""
        scene, labels = faithful_scene(painter_radius=110)
        scene.layout[np.argmax(scene.neighborhood.density * (labels == 0))] = (20, 20)
        return scene, scene.layout[labels == 0].mean(axis=0)

    scene, spot = scene_with_a_hole()
    clicked, held = (Script(DistortionAwareBrushing, scene_with_a_hole()[0]) for _ in range(2))
    clicked.drag(spot)
    assert clicked.selection == near(scene.layout, spot, 110)
    arrivals = near(clicked.wait(700).positions, spot, 110) - clicked.selection
    assert arrivals
    held.send("down", spot)
    held.wait(700)
    assert held.selection == clicked.selection | arrivals


@pytest.mark.parametrize("seed", range(4))
def test_holding_still_does_not_swallow_the_data(seed):
    rng = np.random.default_rng(seed)
    data = rng.random((600, 2 + seed))  # no gap anywhere that could stop the growth
    scene = Scene(Neighborhood(data), fit_to_canvas(data[:, :2], Settings()))
    script = with_open_lens(scene)
    script.send("down")
    for _ in range(600):
        script.send("move", rng.normal(MIDDLE, 1), after=100)
    assert 0 < len(script.selection) < 120


def test_sweeping_the_rim_gathers_one_cluster_out_of_a_mixture():
    scene, labels = mixed_scene()
    script = with_brush(scene, sweeps=6)
    chosen = labels[sorted(script.selection)]
    assert len(set(chosen)) == 1
    assert len(chosen) >= 76


def test_the_lens_is_the_brushs_hull_and_its_offset():
    scene, _ = mixed_scene()
    script = with_brush(scene, sweeps=1)
    frame, members = script.wait(), sorted(script.selection)
    hull = shapely.multipoints(frame.positions[members]).convex_hull
    assert outline(frame, "inner").hausdorff_distance(hull) < 1e-6
    assert outline(frame, "outer").hausdorff_distance(hull.buffer(60)) < 0.2
    similarity = naive.similarity_matrix(scene.neighborhood.data)
    closeness = naive.closeness(similarity, members, min(max(5, len(members)), 50))
    uncertain = (closeness > 0) & (frame.colors == 0)
    distances = shapely.distance(hull, shapely.points(frame.positions[uncertain]))
    np.testing.assert_allclose(distances, 60 * (1 - closeness[uncertain]), atol=1e-6)


def test_repeated_relocation_neither_shrinks_nor_inflates_the_lens():
    script = with_brush(mixed_scene()[0])
    area = outline(script.wait(), "inner").area
    for step in range(30):
        script.send("wheel", amount=(-1) ** step)
        script.wait(1500)
    assert outline(script.wait(), "inner").area == pytest.approx(area)


def test_relocations_come_at_most_once_a_second():
    script = with_open_lens(mixed_scene()[0])
    script.send("down")
    hulls, times = [outline(script.wait(), "inner")], [script.t]
    for angle in np.linspace(0, 12, 400):
        script.send("move", MIDDLE + (20 + 4 * angle) * np.array([np.cos(angle), np.sin(angle)]))
        hull = outline(script.wait(), "inner")
        if hull != hulls[-1]:
            hulls.append(hull)
            times.append(script.t)
    assert len(times) > 2
    assert np.diff(times).min() >= 1000


def test_erasing_takes_only_what_is_under_the_eraser_however_long_it_is_held():
    script = with_brush(mixed_scene()[0])
    frame, before = script.wait(), script.selection
    spot = outline(frame, "inner").exterior.coords[0]
    script.send("move", spot, shift=True)
    assert outline(script.wait(), "eraser")
    script.send("down", shift=True)
    for _ in range(30):
        script.send("move", after=200, shift=True)
    script.send("up", shift=True)
    assert script.selection == before - near(frame.positions, spot, 30) != before


def test_a_brush_erased_to_nothing_starts_afresh():
    scene, _ = mixed_scene()
    script = with_brush(scene)
    script.drag(*script.wait().positions[sorted(script.selection)], shift=True)
    script.send("leave")
    frame = script.wait(2000)
    assert not script.selection
    assert not frame.relocated
    assert not frame.outlines
    script.send("move", MIDDLE)
    assert outline(script.wait(800), "inner")


@pytest.mark.parametrize(
    "spots",
    [[(0, 0)], [(0, 0), (9, 4)], [(x, 2 * x) for x in range(8)], [(0, 0)] * 2, [(0, 0)] * 9],
    ids=["one", "two", "collinear", "coincident pair", "coincident"],
)
@pytest.mark.parametrize("corner", [(20, 20), MIDDLE])
def test_degenerate_brushes(spots, corner):
    scene, _ = mixed_scene()
    scene.layout = np.full_like(scene.layout, 500)
    scene.layout[: len(spots)] = np.add(spots, corner)
    script = Script(DistortionAwareBrushing, scene)
    script.drag(corner)
    frame = script.wait(2000)
    assert script.selection == set(range(len(spots)))
    assert len(np.unique(frame.positions[: len(spots)], axis=0)) == len(spots)
    assert ((frame.positions >= 10) & (frame.positions <= 590)).all()
    assert outline(frame, "outer").contains(shapely.multipoints(frame.positions[: len(spots)]))


def test_a_far_point_comes_to_the_hull():
    script = with_brush(mixed_scene()[0])
    frame = script.wait()
    far = np.hypot(*(frame.positions - MIDDLE).T).argmax()
    script.drag(frame.positions[far])
    assert far in script.selection
    assert outline(script.wait(2000), "inner").area < 1.2 * outline(frame, "inner").area


def test_restoring_is_animated_keeps_the_colours_and_can_be_undone():
    scene, _ = mixed_scene()
    script = with_brush(scene)
    brushed = script.wait()
    script.send("layout")
    halfway, restored = script.wait(350), script.wait(350)
    np.testing.assert_allclose(halfway.positions, (brushed.positions + scene.layout) / 2)
    np.testing.assert_array_equal(restored.positions, scene.layout)
    np.testing.assert_array_equal(restored.colors, brushed.colors)
    assert brushed.relocated
    assert not restored.relocated
    script.send("layout")
    np.testing.assert_array_equal(script.wait(700).positions, brushed.positions)


def test_a_second_brush_leaves_the_first_alone():
    scene, labels = faithful_scene()
    script = with_open_lens(scene, scene.layout[labels == 0].mean(axis=0))
    click(script)
    first = script.selection
    scene.brushes.active = 2
    script.send("refresh")
    script.drag(*script.wait(1000).positions[::3])
    assert script.selection
    assert set(np.flatnonzero(scene.brushes.labels == 1)) == first


def test_a_brush_made_by_another_technique_is_gathered():
    scene, labels = mixed_scene()
    scene.brushes.add(np.flatnonzero(labels == 0))
    script = Script(DistortionAwareBrushing, scene)
    script.send("layout")
    frame = script.wait(1000)
    inside = shapely.intersects_xy(outline(frame, "outer"), *frame.positions.T)
    np.testing.assert_array_equal(inside, labels == 0)
