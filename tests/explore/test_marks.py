"""Which points are drawn, pictured and coloured, against plain numpy and scipy."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from matplotlib import colormaps
from scipy.spatial.distance import cdist, pdist

from dbstudy.brushing import Frame
from dbstudy.data.sources import load_dataset
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.column_colors import ColumnColors
from dbstudy.interaction.marks import Marker
from dbstudy.interaction.palette import POINT_COLORS, unpacked
from dbstudy.interaction.sampling import Lottery

COUNT, SNIPPET = 60_000, 20
UNCOLORED = SimpleNamespace(column=None, of=lambda rows, numbers, brush: numbers)


def crowd(seed, zoom):
    random = np.random.default_rng(seed)
    positions = random.normal(300, random.choice([15, 80], (COUNT, 1)), (COUNT, 2))
    colors = np.zeros(COUNT, dtype=np.int8)
    colors[:20_000], colors[20_000:20_100] = 1, 2
    camera = Camera((0, 0, 600, 600), 600)
    camera.zoom_at((300, 300), zoom)
    return Frame(positions, np.ones(COUNT), colors), camera, Marker(camera, Lottery(COUNT), SNIPPET)


def in_view(frame, camera):
    return np.flatnonzero((np.abs(camera.to_screen(frame.positions) - 300) < 300).all(axis=1))


@pytest.mark.parametrize(("seed", "zoom"), [(0, 1), (1, 3), (2, 16)])
def test_every_crowd_has_pictures_and_none_overlap(seed, zoom):
    frame, camera, marker = crowd(seed, zoom)
    marks = marker.marks(frame, UNCOLORED, 1, pictures=True, moving=False)
    pictures = camera.to_screen(marks.positions[marks.pictured])
    assert pdist(pictures, "chebyshev").min() >= SNIPPET
    points = camera.to_screen(frame.positions[in_view(frame, camera)[::20]])
    assert cdist(points, pictures, "chebyshev").min(axis=1).max() < 2 * SNIPPET


@pytest.mark.parametrize("zoom", [1, 8, 64])
def test_thinning_bounds_the_dots_but_spares_small_brushes_and_deep_zooms(zoom):
    frame, camera, marker = crowd(0, zoom)
    marker.most_dots = 5000
    rows, visible = marker.marks(frame, UNCOLORED, 1, False, False).rows, in_view(frame, camera)
    assert 0.7 * min(5000, len(visible)) < len(rows) < 5000 + 2000
    assert set(visible[frame.colors[visible] == 2]) <= set(rows)
    assert (set(visible) <= set(rows)) == (zoom == 64)


def test_moving_points_carry_their_pictures():
    frame, _, marker = crowd(0, 1)
    before = marker.marks(frame, UNCOLORED, 1, pictures=True, moving=False)
    moved = Frame(300 + (frame.positions - 300) / 2, frame.opacity, frame.colors)
    after = marker.marks(moved, UNCOLORED, 1, pictures=True, moving=True)
    assert set(after.rows[after.pictured]) == set(before.rows[before.pictured])


@pytest.mark.parametrize("size", [0, 3, 500, 9000])
def test_a_draw_is_the_lowest_tickets(size):
    lottery, among = Lottery(10_000), np.random.default_rng(size).permutation(10_000)[:size]
    assert lottery.draw(20, among).tolist() == sorted(among, key=lottery.tickets.__getitem__)[:20]


@pytest.fixture
def coloring():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(101, 2)), columns=["a", "b"])
    frame["rank"] = np.arange(101) / 2
    frame["kind"] = ["oak"] * 30 + ["elm"] * 70 + [""]
    return ColumnColors(load_dataset(frame))


def colors_of(coloring, numbers=None):
    numbers = np.zeros(101, dtype=np.int8) if numbers is None else numbers
    return list(map(unpacked, coloring.of(np.arange(101), numbers, brush=1).tolist()))


def test_classes_have_their_legend_s_colours(coloring):
    coloring.use("kind")
    legend = dict(coloring.legend)
    assert list(legend) == ["elm (70)", "oak (30)", "Blank (1)"]
    assert len(set(legend.values())) == 3
    expected = [legend["oak (30)"]] * 30 + [legend["elm (70)"]] * 70 + [legend["Blank (1)"]]
    assert colors_of(coloring) == expected
    assert colors_of(coloring, np.int8([1, 2] + [0] * 99)) == [(0, 0, 0), *expected[1:]]


def test_numbers_run_through_viridis_between_the_percentiles(coloring):
    coloring.use("rank")
    texts = [text for text, _ in coloring.legend]
    assert texts == ["49.5 or more", "37.25", "25", "12.75", "0.5 or less"]
    shades = [colormaps["viridis"](share, bytes=True)[:3] for share in (0.0, 0.45, 0.9)]
    assert colors_of(coloring)[::50] == shades


def test_a_hundred_brushes_have_a_hundred_colours():
    assert len(set(POINT_COLORS)) == 101
