"""A quick, rough t-SNE, which is enough to rank the settings that a search tries."""

import numpy as np

from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.tsne.exact_descent import descend, pad_rows
from dbstudy.projections.tsne.fit import EXAGGERATION, MAX_STEP, MOMENTUM

_HALVINGS = 10
_OCTAVES = 20
"""The range of precisions that is searched. Ten halvings leave one right to within 1%."""


def sketch_tsne(
    ranking: Ranking, start: np.ndarray, perplexity: float, learning_rate: float, steps: int
) -> np.ndarray:
    """As in a full fit, the first third of the steps are exaggerated."""
    points, affinities = start.copy(), pad_rows(rough_affinities(ranking, perplexity))
    update, gains = np.zeros_like(points), np.ones_like(points)
    for count, pull in ((steps // 3, affinities * EXAGGERATION), (steps - steps // 3, affinities)):
        descend(points, pull, update, gains, count, learning_rate, MOMENTUM, MAX_STEP)
    return points


def rough_affinities(ranking: Ranking, perplexity: float) -> np.ndarray:
    """openTSNE's, to two digits. Its eight would cost more than all of a sketch's steps."""
    count, reach = len(ranking.data), int(3 * perplexity)
    squares = np.square(ranking.distances[:, :reach])
    squares -= squares[:, :1]
    squares = (squares / np.where(squares[:, -1:] > 0, squares[:, -1:], 1)).astype(np.float32)
    octave = np.full((count, 1), _OCTAVES / 2 - 4, dtype=np.float32)
    for halving in range(_HALVINGS):
        # Below this floor the weights would be denormal numbers, which are slow.
        exponents = np.maximum(squares * -np.exp2(octave), -40)
        weights = np.exp(exponents)
        totals = weights.sum(axis=1)
        entropy = np.log(totals) - np.einsum("ij,ij->i", weights, exponents) / totals
        octave[:, 0] += np.sign(entropy - np.log(perplexity)) * _OCTAVES / 2 ** (halving + 2)
    affinities = np.zeros((count, count), dtype=np.float32)
    shares = weights / (totals[:, None] * 2 * count)
    np.put_along_axis(affinities, ranking.order[:, :reach], shares, axis=1)
    return affinities + affinities.T
