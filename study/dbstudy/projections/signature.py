"""What every method of projection takes and gives."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dbstudy.projections.quality.ranking import Ranking


class Tuning(NamedTuple):
    """The keys of a study's [stimuli] table that bear on a projection."""

    neighbors: int
    evaluations: int
    random_starts: int
    search_steps: int | None = None
    high_mn: str | None = None


class Projection(NamedTuple):
    points: np.ndarray
    perplexity: float | None = None
    learning_rate: float | None = None


Project = Callable[[Ranking, int, Tuning], Projection]
"""Takes the points with their sorted neighbours, a seed, and the study's settings."""
