"""The parts that are reported as changed hold every pixel that did change, and little more."""

from itertools import combinations

import numpy as np
import pygame
import pytest

from dbstudy.brushing.frame import Frame, Outline
from dbstudy.brushing.settings import Settings
from dbstudy.window import damage
from dbstudy.window.canvas import Canvas
from dbstudy.window.drawings import sprites_of
from dbstudy.window.pen import Pen

POINTS = 12


def frame_at(positions, *outlines):
    count = len(positions)
    return Frame(positions, np.ones(count), np.ones(count, np.int8), outlines=outlines)


def dotted_canvas(corner):
    sprites = sprites_of("dots", None, np.zeros((POINTS, 2)))
    return Canvas((corner, corner, 300, 300), Settings(canvas_size=300), sprites)


@pytest.mark.parametrize(("corner", "scale"), [(20, 0.73), (20.5, 1.0), (12.5, 2.37)])
def test_redrawing_the_parts_gives_the_whole_picture(monkeypatch, corner, scale):
    monkeypatch.setattr(damage, "STRIP_PIXELS", 5000)
    rng, canvas = np.random.default_rng(0), dotted_canvas(corner)
    positions = rng.uniform(-10, 310, (POINTS, 2))
    canvas.draw(pen := Pen.offscreen((340, 340), scale), frame_at(positions))
    tracker = damage.DamageTracker(canvas, frame_at(positions), scale)
    for step in range(30):
        positions[rng.integers(POINTS)] = rng.uniform(-10, 310, 2)
        roles = rng.choice(["painter", "eraser", "outer"], rng.integers(3))
        shapes = [Outline(role, rng.uniform(-40, 340, (rng.integers(1, 6), 2))) for role in roles]
        frame = frame_at(positions, *shapes)
        parts = tracker.advance(frame)
        canvas.redraw(pen, frame, parts)
        canvas.draw(whole := Pen.offscreen((340, 340), scale), frame)
        pictures = [pygame.surfarray.array3d(drawn.surface) for drawn in (pen, whole)]
        assert np.array_equal(*pictures), step
        assert not any(a.colliderect(b) for a, b in combinations(map(pen.pixel_rect, parts), 2))


def test_changes_in_far_corners_leave_the_middle_alone():
    canvas, positions = dotted_canvas(0), np.linspace((20, 20), (280, 280), POINTS)
    tracker = damage.DamageTracker(canvas, frame_at(positions), scale=4)
    positions[[0, -1]] += 3
    parts = tracker.advance(frame_at(positions))
    assert 0 < sum(part.width * part.height for part in parts) < 2 * 40 * 40


def test_the_sign_of_a_bent_eraser_is_redrawn():
    canvas, positions = dotted_canvas(0), np.zeros((POINTS, 2))
    tracker = damage.DamageTracker(canvas, frame_at(positions), scale=4)
    bent = np.array([(20.0, 20), (20, 280), (280, 280), (20, 280)])
    parts = tracker.advance(frame_at(positions, Outline("eraser", bent)))
    assert any(part.collidepoint(150, 150) for part in parts)
