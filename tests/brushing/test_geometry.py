"""The lens and the spreading, against shapely."""

import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree

from dbstudy.brushing.lens.boundaries import Lens
from dbstudy.brushing.lens.polygons import convex_hull
from dbstudy.brushing.lens.spreading import lloyd_step, spread

SEEDS = range(12)
BOUNDS = (10.0, 590.0)


def shape_of(corners):
    return shapely.multipoints(corners).convex_hull


@pytest.mark.parametrize("seed", SEEDS)
def test_a_lloyd_step_moves_sites_to_their_clipped_cells_centroids(seed):
    sites = np.random.default_rng(seed).normal(300, 50, (60, 2))
    hull = convex_hull(sites)
    cells = shapely.voronoi_polygons(
        shapely.multipoints(sites), extend_to=shapely.box(-1e4, -1e4, 1e4, 1e4), ordered=True
    )
    expected = [cell.intersection(shape_of(sites)).centroid.coords[0] for cell in cells.geoms]
    np.testing.assert_allclose(lloyd_step(sites, hull, 0), expected, atol=1e-6)


@pytest.mark.parametrize("count", [30, 200, 800, 3000])
def test_spreading_is_even_keeps_the_hull_and_puts_the_closest_deepest(count):
    rng = np.random.default_rng(count)
    positions, closeness = rng.normal(300, 40, (count, 2)), rng.random(count).round(1)
    hull = shape_of(positions)
    for _ in range(10):
        positions = spread(convex_hull(positions), positions, closeness)
    assert shape_of(positions).symmetric_difference(hull).area < 1e-6
    gaps = KDTree(positions).query(positions, 2)[0][:, 1]
    assert np.percentile(gaps, 10) > 0.5 * np.sqrt(hull.area / count)
    depth = shapely.distance(hull.exterior, shapely.points(positions))
    for level in np.unique(closeness)[1:]:
        assert depth[closeness >= level].min() >= depth[closeness < level].max() - 1e-5


@pytest.mark.parametrize("corners", [1, 2, 3, 30])
@pytest.mark.parametrize("centre", [(300, 300), (12, 12), (585, 300)])
@pytest.mark.parametrize("seed", range(3))
def test_points_sit_at_their_closeness_from_the_hull_and_on_the_canvas(seed, centre, corners):
    rng = np.random.default_rng(seed)
    core = convex_hull(rng.normal(centre, 30, (corners, 2)).clip(*BOUNDS))
    positions = rng.uniform(*BOUNDS, (400, 2))
    positions[:5] = shape_of(core).centroid.coords[0]
    closeness = rng.uniform(-0.5, 1.2, 400).clip(0, 1)
    placed = Lens(core, 0, 60).place(positions, closeness, BOUNDS, 20)

    before, after = (
        shapely.distance(shape_of(core), shapely.points(p)) for p in (positions, placed)
    )
    far = closeness == 0
    np.testing.assert_allclose(after[~far], 60 * (1 - closeness[~far]), atol=1e-6)
    assert (after[far] > 60).all()
    np.testing.assert_array_equal(placed[far & (before > 60)], positions[far & (before > 60)])
    assert ((placed >= BOUNDS[0]) & (placed <= BOUNDS[1])).all()


def test_points_stay_on_the_canvas_when_the_hull_fills_it():
    rng = np.random.default_rng(0)
    core = convex_hull(np.array([[10.0, 10], [590, 10], [590, 590], [10, 590]]))
    placed = Lens(core, 0, 60).place(rng.uniform(*BOUNDS, (99, 2)), rng.random(99), BOUNDS, 20)
    assert ((placed >= BOUNDS[0]) & (placed <= BOUNDS[1])).all()


def test_a_clump_of_equally_close_points_fans_out_along_the_ring():
    core = convex_hull(np.random.default_rng(0).normal(300, 40, (30, 2)))
    clump = np.full((7, 2), (550.0, 300.0))
    placed = Lens(core, 0, 60).place(clump, np.full(7, 0.5), BOUNDS, 20)
    assert KDTree(placed).query(placed, 2)[0][:, 1].min() >= 10
    np.testing.assert_allclose(shapely.distance(shape_of(core), shapely.points(placed)), 30)
    assert (placed[:, 0] > 300).all()
