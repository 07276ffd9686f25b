import math

import numpy as np
import pytest

from dbstudy.simulation.hand import Hand
from dbstudy.simulation.traits import Traits


def hand_at(position, seed=0):
    events = []
    hand = Hand(events.append, 600, Traits(), np.random.default_rng(seed))
    hand.move(position, 1e-6)
    events.clear()
    return hand, events


@pytest.mark.parametrize(("distance", "width"), [(30, 30), (210, 30), (400, 8)])
def test_a_movement_takes_as_long_as_fitts_law_says(distance, width):
    hand, _ = hand_at((100, 300))
    start = hand.now
    hand.move((100 + distance, 300), width)
    assert hand.now - start == pytest.approx(150 + 150 * math.log2(1 + distance / width))


def test_96_in_100_movements_end_within_the_targets_width():
    hand, _ = hand_at((100, 300))
    misses = []
    for goal in [(400, 300), (100, 300)] * 1000:
        hand.move(goal, 20)
        misses.append(abs(hand.position[0] - goal[0]) > 10)
    assert np.mean(misses) == pytest.approx(0.04, abs=0.012)


def test_a_resting_hand_trembles_about_its_place():
    hand, events = hand_at((300, 300))
    hand.wait(20_000)
    places = np.array([(event.x, event.y) for event in events])
    assert len(np.unique(places, axis=0)) > 4
    assert np.abs(places - 300).max() <= 4


def test_erasing_holds_shift_around_the_stroke():
    hand, events = hand_at((300, 300))
    with hand.dragging(erasing=True):
        pass
    assert [(event.kind, event.shift) for event in events] == [
        ("modifiers", True),
        ("down", True),
        ("up", True),
        ("modifiers", False),
    ]


def test_a_press_beside_the_canvas_starts_nothing():
    hand, events = hand_at((10, 300))
    hand.move((-50, 300), 1)
    assert events[-1].kind == "leave"
    events.clear()
    with hand.dragging():
        pass
    assert events == []
