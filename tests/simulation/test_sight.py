import numpy as np
import pytest

from dbstudy.brushing import Frame
from dbstudy.simulation.sight import Sight
from dbstudy.simulation.traits import Traits

COUNT = 900
LABELS = np.random.default_rng(1).integers(0, 2, COUNT)
GRID = np.mgrid[:30, :30].reshape(2, -1).T * 20.0


def frame_of(positions, opacity=1.0):
    return Frame(positions, np.full(COUNT, opacity), np.zeros(COUNT, dtype=np.int8))


def read_all(frame, **traits):
    sight = Sight(LABELS, 1, 20, Traits(**traits), np.random.default_rng(0))
    while sight.read(frame, np.ones(COUNT), 100):
        pass
    return sight


def share_read(sight):
    return np.mean(~np.isnan(sight.readings))


def test_clear_snippets_are_all_read_and_some_misread():
    sight = read_all(frame_of(GRID), misread_rate=0.1)
    assert share_read(sight) == 1
    assert np.mean(sight.readings != LABELS) == pytest.approx(0.1, abs=0.03)


def test_piled_and_faint_snippets_stay_unread_however_long_it_looks():
    assert share_read(read_all(frame_of(GRID / 10))) < 0.1
    assert share_read(read_all(frame_of(GRID, opacity=0.1))) < 0.6


def test_a_fixation_takes_in_a_few_snippets_that_lie_together():
    sight = Sight(LABELS, 1, 20, Traits(snippets_per_fixation=6), np.random.default_rng(0))
    assert sight.read(frame_of(GRID), np.ones(COUNT), 1) == 1
    seen = GRID[~np.isnan(sight.readings)]
    assert len(seen) == 6
    assert np.ptp(seen, axis=0).max() <= 60


def test_a_snippet_that_moves_must_be_read_again():
    sight = read_all(frame_of(GRID))
    moved = GRID.copy()
    moved[:100] += 50
    sight.forget_moved(frame_of(moved))
    assert np.flatnonzero(np.isnan(sight.readings)).tolist() == list(range(100))
