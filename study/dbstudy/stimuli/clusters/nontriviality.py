"""How far each class's shape is from a ball."""

from collections.abc import Sequence

import numpy as np

_VARIANCE_FLOOR = 1e-6


def gaussian_fit(points: np.ndarray) -> float:
    """The mean log-likelihood of the points under the best spherical Gaussian."""
    variance = max(points.var(axis=0).mean(), _VARIANCE_FLOOR)
    return float(-points.shape[1] / 2 * (np.log(2 * np.pi * variance) + 1))


def nontriviality_levels(classes: Sequence[np.ndarray]) -> list[str]:
    """Call the worst-fitting third of the classes `high` and the best-fitting third `low`.

    Each end gets the whole number nearest to a third, so two classes have no `intermediate`.
    """
    worst_first = np.argsort([gaussian_fit(points) for points in classes], kind="stable")
    third = round(len(classes) / 3)
    ordered = ["high"] * third + ["intermediate"] * (len(classes) - 2 * third) + ["low"] * third
    return [ordered[rank] for rank in np.argsort(worst_first)]
