"""Which classes lie far enough apart in the MD space to serve as true clusters."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

_GROWTH_RATE = 4.432010535838295
_SATURATION = 10.0
"""From this ratio on the index is 1 to machine precision; far above it, exp would overflow."""


def separability(first: np.ndarray, second: np.ndarray) -> float:
    """The between-dataset Calinski-Harabasz index of two classes, from 0 to 1.

    Jeon, Aupetit, Shin, Cho, Park and Seo (2022). With u the between-class scatter per point,
    over the standard deviation of the squared distances to the joint centroid, the index is
    tanh(k u exp(u) / 4) for a calibrated constant k.
    """
    points = np.concatenate([first, second])
    centroid = points.mean(axis=0)
    spread = np.square(points - centroid).sum(axis=1).std()
    between = sum(
        len(part) * np.square(part.mean(axis=0) - centroid).sum() for part in (first, second)
    ) / len(points)
    if between == 0:
        return 0.0
    ratio = between / max(spread, between / _SATURATION)
    return float(np.tanh(_GROWTH_RATE * ratio * np.exp(ratio) / 4))


def pairwise_separability(classes: Sequence[np.ndarray]) -> np.ndarray:
    """Give a symmetric matrix with zeros on the diagonal."""
    matrix = np.zeros((len(classes), len(classes)))
    for first, second in combinations(range(len(classes)), 2):
        matrix[first, second] = separability(classes[first], classes[second])
    return matrix + matrix.T


def separable_sets(
    separable: np.ndarray, size: int, chosen: tuple[int, ...], candidates: Sequence[int]
) -> Iterator[tuple[int, ...]]:
    """Yield each way to grow `chosen` to `size` classes of which every pair is `separable`.

    Lazily, in the order of `candidates`: a data set with many classes has too many to list.
    """
    if len(chosen) == size:
        yield chosen
        return
    fitting = [c for c in candidates if c not in chosen and separable[c, list(chosen)].all()]
    for position in range(len(fitting) - (size - len(chosen)) + 1):
        yield from separable_sets(
            separable, size, (*chosen, fitting[position]), fitting[position + 1 :]
        )
