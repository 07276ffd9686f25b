import numpy as np
import pygame
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dbstudy.brushing import Frame, Settings
from dbstudy.interaction.sprites import snippets
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.dots import draw_dots
from dbstudy.window.fonts import undrawable
from dbstudy.window.pen import Pen
from dbstudy.window.wrapping import wrap

BLACK, BLUE = (0, 0, 0), (0, 0, 255)


def white_pen(side, scale=1.0):
    pen = Pen.offscreen((side, side), scale)
    pen.surface.fill(theme.PAPER)
    return pen


def rgb(pen):
    return pygame.surfarray.array3d(pen.surface).transpose(1, 0, 2).astype(float)


def pixel_centres(side):
    return np.stack(np.meshgrid(np.arange(side) + 0.5, np.arange(side) + 0.5), axis=-1)


@pytest.mark.parametrize("seed", range(4))
def test_a_line_is_shaded_by_shapely_s_distance(seed):
    path = np.random.default_rng(seed).uniform(-15, 65, (5, 2))
    pen = white_pen(50)
    pen.line(path, BLACK, width=3, closed=True)
    distance = shapely.distance(shapely.LinearRing(path), shapely.points(pixel_centres(50)))
    assert np.abs(rgb(pen)[..., 0] - 255 * (1 - np.clip(2 - distance, 0, 1))).max() <= 2


@pytest.mark.parametrize("seed", range(4))
def test_a_wash_covers_what_shapely_says_is_inside(seed):
    hull = shapely.MultiPoint(np.random.default_rng(seed).uniform(-15, 65, (6, 2))).convex_hull
    pen = white_pen(50)
    with pen.clipped((0, 0, 45, 50)):
        pen.polygon(shapely.get_coordinates(hull), BLACK, 0.5)
    inside = shapely.contains(hull, shapely.points(pixel_centres(50))) & (np.arange(50) < 45)
    assert np.array_equal(rgb(pen)[..., 0], np.where(inside, 127, 255))


@pytest.mark.parametrize("radius", [0.9, 1.5, 4.5])
def test_dots_blend_as_a_dense_formula_says(radius):
    rng = np.random.default_rng(0)
    # At the middle of a quarter pixel, where dots are placed exactly. Some cross the edges.
    centres = (rng.integers(-30, 190, (150, 2)) + 0.5) / 4 + radius
    opacity, brushed = rng.uniform(0.1, 1, 150), rng.random(150) < 0.3
    pen = white_pen(40)
    pixels, _ = pen.clipped_pixels(centres)
    draw_dots(pixels, centres, brushed * 255, opacity, 0, radius, 0.6)
    del pixels

    distance = np.linalg.norm(pixel_centres(40)[:, :, None] - centres, axis=-1)
    cover = np.clip(radius + 0.5 - distance, 0, 1)
    weight = cover * opacity * np.where(brushed, 30, 1)
    weight /= weight.sum(axis=-1, keepdims=True) + 1e-12
    pile = cover.sum(axis=-1)
    alpha = (np.where(pile < 1, 0.6 * pile, pile / (pile + 2 / 3)) * (weight @ opacity))[..., None]
    color = weight @ np.where(brushed[:, None], BLUE, BLACK)
    assert np.abs(rgb(pen) - (255 * (1 - alpha) + color * alpha)).max() <= 3


@pytest.mark.parametrize("scale", [0.7, 1, 2])
@pytest.mark.parametrize("as_dots", [False, True])
def test_a_point_is_drawn_where_the_mouse_would_find_it(scale, as_dots):
    image = np.zeros((1, 28, 28), np.uint8)
    image[:, 8:20, 8:20] = 255
    canvas = Canvas((20, 20, 200, 200), Settings(), None if as_dots else snippets(image))
    canvas.camera.zoom_at((60, 90), 3)
    pen = white_pen(240, scale)
    canvas.draw(pen, Frame(np.array([[150.0, 240.0]]), np.ones(1), np.ones(1, np.int8)))
    picture = rgb(pen)
    rows, columns = np.nonzero(picture[..., 2] - picture[..., 0] > 60)
    # 30 canvas units right of and below the point that the zoom held in place.
    assert (np.array([columns.mean(), rows.mean()]) + 0.5) / scale == pytest.approx(
        (90, 120), abs=1
    )
    assert canvas.camera.to_canvas((90, 120)) == pytest.approx((150, 240))


@pytest.mark.parametrize(("top", "scale"), [(1.5, 1), (1, 0.6)])
def test_a_thin_rule_never_vanishes(top, scale):
    pen = white_pen(10, scale)
    pen.box((0, top, 10, 1), BLACK)
    assert np.sum(rgb(pen)[:, 0, 0] == 0) == 1


@settings(
    derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
@given(st.text("ab 好。\n", max_size=60), st.integers(2, 12))
def test_wrapping_loses_nothing_and_fits(text, width):
    lines = wrap(text, width, len)
    assert "".join(lines) == text
    assert all(len(line.rstrip()) <= width for line in lines)


def test_latin_greek_and_cyrillic_need_no_system_font():
    assert undrawable("Žádost, Tiếng Việt, Ελληνικά, русский ≥ →") == []
    assert undrawable("aש\U0010fffd") == ["ש", "\U0010fffd"]
