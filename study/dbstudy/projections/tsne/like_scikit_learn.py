"""scikit-learn's `TSNE` at its defaults, with the exact gradient in place of Barnes-Hut.

At perplexity 1 the result hangs on details in which scikit-learn and openTSNE differ: how the
search for a point's bandwidth ends, and how far a step's gain may shrink.
"""

import numpy as np
from sklearn import manifold
from sklearn.decomposition import PCA
from sklearn.neighbors import kneighbors_graph

from dbstudy.projections.tsne.exact_descent import EXACT_LIMIT, exact_gradient, padded_affinities

_PHASES = ((250, 12, 0.5), (750, 1, 0.8))
"""Steps, exaggeration and momentum."""

try:
    from sklearn.manifold._t_sne import _joint_probabilities_nn as joint_probabilities
except ImportError:  # it is private, and no public function gives the same affinities
    joint_probabilities = None


def fit_like_scikit_learn(data: np.ndarray, perplexity: float, seed: int) -> np.ndarray:
    count = len(data)
    if count > EXACT_LIMIT or joint_probabilities is None:
        stock = manifold.TSNE(perplexity=perplexity, random_state=seed)
        return stock.fit_transform(data).astype(np.float64)
    nearest = kneighbors_graph(data, min(count - 1, int(3 * perplexity + 1)), mode="distance")
    nearest.data **= 2
    affinities = joint_probabilities(nearest, perplexity, 0)
    affinities.data[affinities.data < 1e-20] = 0  # as denormal numbers they would only be slow
    points = np.ascontiguousarray(PCA(2, svd_solver="full").fit_transform(data))
    points *= 1e-4 / (points[:, 0].std() or 1)
    learning_rate = 4 * max(count / 48, 50)  # `exact_gradient` leaves out the factor of 4
    for steps, exaggeration, momentum in _PHASES:
        pull = padded_affinities(affinities * exaggeration)
        update, gains = np.zeros_like(points), np.ones_like(points)
        for _ in range(steps):
            slope = exact_gradient(points, pull)
            gains = np.where(update * slope < 0, gains + 0.2, np.maximum(gains * 0.8, 0.01))
            update = momentum * update - learning_rate * gains * slope
            points += update
    return points
