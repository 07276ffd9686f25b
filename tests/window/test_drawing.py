import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pygame
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw

from dbstudy.brushing import Frame, Outline, Settings
from dbstudy.interaction.palette import packed
from dbstudy.interaction.sprites import snippets
from dbstudy.window import strips, theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.dots import draw_dots
from dbstudy.window.fonts import undrawable
from dbstudy.window.pen import Pen
from dbstudy.window.stamping import stamp_masks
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


def drawn_dots(centres, colors, opacity, radius, strength):
    pen = white_pen(40)
    pixels, places = pen.clipped_pixels(centres)
    draw_dots(pixels, places, np.array(colors), np.array(opacity, float), 0, radius, strength)
    del pixels
    return rgb(pen)


def pillow_dots(centres, colors, opacity, radius, fine=32):
    """Pillow's ellipses, drawn large and reduced, and pasted one by one."""
    picture = Image.new("RGB", (40, 40), theme.PAPER)
    for (x, y), color, share in zip(centres, colors, opacity, strict=True):
        mask = Image.new("L", (40 * fine, 40 * fine))
        box = np.array([x - radius, y - radius, x + radius, y + radius]) * fine - (0, 0, 1, 1)
        ImageDraw.Draw(mask).ellipse(box.tolist(), fill=round(255 * share))
        picture.paste(color, mask=mask.reduce(fine))
    return np.asarray(picture, float)


@pytest.mark.parametrize("radius", [0.9, 1.5, 4.5])
def test_dots_that_stand_alone_are_pillow_s(radius):
    rng = np.random.default_rng(0)
    # Each at the middle of a quarter pixel, where it is placed exactly. Some cross the edges.
    grid = np.array([(x, y) for x in (0, 13, 26, 39) for y in (0, 13, 26, 39)])
    centres = grid + (rng.integers(-2, 2, grid.shape) + 0.5) / 4 + radius % 0.25
    opacity, brushed = rng.uniform(0.2, 1, 16), rng.random(16) < 0.5
    ours = 255 - drawn_dots(centres, brushed * 255, opacity, radius, 0.8)
    colors = [BLUE if is_brushed else BLACK for is_brushed in brushed]
    expected = 255 - pillow_dots(centres, colors, 0.8 * opacity, radius)
    assert np.abs(ours - expected).max() < 20  # at the rim, where ours estimates the cover
    assert ours.sum(axis=(0, 1)) == pytest.approx(expected.sum(axis=(0, 1)), rel=0.15)


def test_a_pile_of_faint_dots_darkens_only_up_to_their_opacity():
    piles = [
        drawn_dots([(20, 20)] * count, [0] * count, [0.3] * count, 4, 0.6)[20, 20, 0]
        for count in (1, 2, 5, 300)
    ]
    assert all(np.diff(piles) < 0)
    assert piles[-1] == pytest.approx(pillow_dots([(20, 20)], [BLACK], [0.3], 4)[20, 20, 0], abs=2)


@pytest.mark.parametrize("place", [0, 10])
def test_one_brushed_dot_shows_through_ten_plain_ones(place):
    colors = np.insert(np.zeros(10, int), place, 255)
    red, _, blue = drawn_dots([(20, 20)] * 11, colors, [1] * 11, 4, 0.6)[20, 20]
    assert blue - red > 128


@pytest.mark.parametrize("size", [3, 8, 21, 68])
def test_sprites_are_painted_as_pillow_pastes_them(size):
    rng = np.random.default_rng(size)
    masks = rng.integers(0, 256, (4, size, size), dtype=np.uint8)
    masks[0, :, : size // 2], masks[1, :, size // 3 :] = 0, 255
    slots, corners = rng.integers(0, 4, 12), rng.integers(-size, 85, (12, 2))
    colors, opacity = rng.integers(0, 256, (12, 3)).tolist(), rng.uniform(0.1, 1.5, 12).clip(0, 1)
    pen = white_pen(90)
    with pen.clipped((5, 7, 75, 70)):
        pixels, _ = pen.clipped_pixels([])
        stamp_masks(pixels, masks, slots, corners, np.array(list(map(packed, colors))), opacity)
        del pixels

    inner, picture = Image.new("RGB", (75, 70), theme.PAPER), Image.new("RGB", (90, 90), "white")
    for slot, corner, color, share in zip(slots, corners.tolist(), colors, opacity, strict=True):
        mask = Image.fromarray((masks[slot] * share).round().astype(np.uint8))
        inner.paste(tuple(color), tuple(corner), mask)
    picture.paste(inner, (5, 7))
    assert inner.getextrema()[0][0] < 200
    assert np.abs(rgb(pen) - np.asarray(picture)).max() <= 4


@pytest.mark.parametrize("shape", [None, (28, 28), (28, 28, 3)], ids=["dots", "ink", "photos"])
def test_strips_leave_no_seam(shape, monkeypatch):
    rng = np.random.default_rng(0)
    sprites = shape and snippets(rng.integers(0, 256, (60, *shape), dtype=np.uint8) // 12)
    canvas = Canvas((5, 5, 300, 300), Settings(), sprites)
    canvas.marked = np.arange(3)
    frame = Frame(
        rng.uniform(0, 600, (60, 2)),
        rng.uniform(0.3, 1, 60),
        rng.integers(0, 2, 60, dtype=np.int8),
        outlines=(Outline("painter", rng.uniform(0, 600, (5, 2))),),
        painted=np.arange(9),
    )
    pictures = []
    for strip_pixels in (10**9, 9000):
        monkeypatch.setattr(strips, "STRIP_PIXELS", strip_pixels)
        canvas.draw(pen := white_pen(310, 1.7), frame)
        pictures.append(rgb(pen))
    assert pictures[0][20:-20, 20:-20].min() < 100
    assert np.array_equal(*pictures)


def test_a_helper_that_gets_no_core_holds_up_neither_the_frame_nor_the_surface(monkeypatch):
    pen, busy = white_pen(900), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(busy.wait, 30)
        monkeypatch.setattr(strips, "_pool", pool)
        monkeypatch.setattr(strips, "_HELPERS", 1)
        with pen.sheet((0, 0, 900, 900), BLUE):
            pass
        locked = pen.surface.get_locked()
        busy.set()
    assert not locked
    assert (rgb(pen) == BLUE).all()


def test_a_painted_point_is_highlighted_and_hides_nothing():
    image = np.zeros((28, 28), np.uint8)
    image[8:20, 8:20] = 255
    canvas = Canvas((0, 0, 600, 600), Settings(), snippets(np.stack([image] * 3)))
    positions = np.array([(100.0, 100), (109, 100), (300, 300)])
    pen = white_pen(600)
    canvas.draw(pen, Frame(positions, np.ones(3), np.ones(3, np.int8), painted=np.array([1])))
    picture = rgb(pen)
    assert tuple(picture[92, 109]) == theme.HIGHLIGHT
    assert tuple(picture[292, 300]) == theme.PAPER
    assert tuple(picture[100, 100]) == tuple(picture[300, 300]) != theme.PAPER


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
