from dataclasses import replace

import numpy as np

from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.window.board import Board


def test_the_example_glyph_looks_like_a_point_with_the_same_values(lab):
    store = StimulusStore(lab)
    data = np.random.default_rng(0).normal(size=(1200, 30))
    stimulus = replace(store.load(store.names[0]), data=data, images=None, example_data=data[7])
    board = Board(lab, stimulus, {})
    example = board._example.sprites.draw(np.array([0]), 60).astype(int)
    point = board.canvas.sprites.draw(np.array([7]), 60)
    assert np.abs(example - point).mean() < 1
