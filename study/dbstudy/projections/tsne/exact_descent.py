"""openTSNE's gradient descent with an exact gradient, compiled.

For a few hundred points, visiting every pair in vectorised float32 is much faster than building
a Barnes-Hut tree, and openTSNE's Python loop would then cost more than the gradient itself.
"""

from typing import Any

import numba
import numpy as np
from openTSNE.tsne import gradient_descent
from scipy import sparse

EXACT_LIMIT = 4000
"""Above this many points, an approximate gradient is quicker."""

_MIN_GAIN = 0.01
_LANES = 32
"""Rows are padded to a multiple of this, so that no pair is left to a scalar loop."""


class ExactDescent(gradient_descent):
    """An `optimizer` for `openTSNE.TSNEEmbedding`: two dimensions, one degree of freedom."""

    def __init__(self, count: int) -> None:
        self.update = np.zeros((count, 2))
        self.gains = np.ones((count, 2))

    def __call__(
        self,
        embedding: np.ndarray,
        P: sparse.csr_matrix,
        n_iter: int,
        learning_rate: float,
        momentum: float,
        exaggeration: float,
        max_step_norm: float,
        **_: Any,
    ) -> tuple[None, np.ndarray]:
        """Move `embedding` in place. The divergence, which nothing here reads, is not computed."""
        descend(
            np.asarray(embedding),
            padded_affinities(P * exaggeration),
            self.update,
            self.gains,
            n_iter,
            float(learning_rate),
            float(momentum),
            float(max_step_norm),
        )
        return None, embedding


def padded_affinities(affinities: sparse.csr_matrix) -> np.ndarray:
    return pad_rows(affinities.astype(np.float32).toarray())


def pad_rows(affinities: np.ndarray) -> np.ndarray:
    return np.pad(affinities, ((0, 0), (0, -len(affinities) % _LANES)))


@numba.njit(cache=True, fastmath=True, error_model="numpy")
def exact_gradient(embedding: np.ndarray, affinities: np.ndarray) -> np.ndarray:
    """The gradient of the KL divergence, less its constant factor of 4 as in openTSNE."""
    count, width = affinities.shape
    x = np.zeros(width, dtype=np.float32)
    y = np.zeros(width, dtype=np.float32)
    present = np.zeros(width, dtype=np.float32)
    for i in range(count):
        x[i], y[i], present[i] = embedding[i, 0], embedding[i, 1], 1
    attraction = np.empty((count, 2))
    repulsion = np.empty((count, 2))
    kernel_total = 0.0
    for i in range(count):
        pull_x = pull_y = push_x = push_y = kernel_sum = np.float32(0)
        for j in range(width):
            dx = x[i] - x[j]
            dy = y[i] - y[j]
            kernel = present[j] / (np.float32(1) + dx * dx + dy * dy)
            kernel_x = kernel * dx
            kernel_y = kernel * dy
            pull_x += affinities[i, j] * kernel_x
            pull_y += affinities[i, j] * kernel_y
            push_x += kernel * kernel_x
            push_y += kernel * kernel_y
            kernel_sum += kernel
        attraction[i, 0], attraction[i, 1] = pull_x, pull_y
        repulsion[i, 0], repulsion[i, 1] = push_x, push_y
        kernel_total += float(kernel_sum) - 1.0  # the 1 is the point paired with itself
    return attraction - repulsion / kernel_total


@numba.njit(cache=True, error_model="numpy")
def descend(
    embedding: np.ndarray,
    affinities: np.ndarray,
    update: np.ndarray,
    gains: np.ndarray,
    iterations: int,
    learning_rate: float,
    momentum: float,
    max_step: float,
) -> None:
    count = len(embedding)
    for _ in range(iterations):
        gradient = exact_gradient(embedding, affinities)
        for i in range(count):
            for axis in range(2):
                slope, gain = gradient[i, axis], gains[i, axis]
                downhill = np.sign(update[i, axis]) != np.sign(slope)
                gain = gain + 0.2 if downhill else gain * 0.8 + _MIN_GAIN
                gains[i, axis] = gain
                update[i, axis] = momentum * update[i, axis] - learning_rate * gain * slope
            step = np.sqrt(update[i, 0] ** 2 + update[i, 1] ** 2)
            for axis in range(2):
                if step > max_step:
                    update[i, axis] *= max_step / step
                embedding[i, axis] += update[i, axis]
        for axis in range(2):
            mean = embedding[:, axis].mean()
            for i in range(count):
                embedding[i, axis] -= mean
