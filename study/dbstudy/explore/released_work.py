"""Work saved by the first release, on a file that is read differently now."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from dbstudy.data.released import matching_points, read_as_released
from dbstudy.explore.history import pack_labels, unpack_labels
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.explore.work import ViewState, Work

Upgrade = Callable[[Work], Work | None]
"""Gives saved work fitted to the present data, or None where it was done on other data."""

_CHOSEN = ("--scale", "--metric", "--sample", "--seed")
"""The keys of a signature that hold the user's choices, and not the program's."""


def upgrade_for(source: object, projected: ProjectedData) -> Upgrade:
    """The file is read once more in the old way, which proves that it has not changed."""

    def upgrade(saved: Work) -> Work | None:
        if saved.version > 1 or not isinstance(source, str | Path):
            return None
        origin = projected.origin()
        if any(saved.origin.options.get(key) != origin.options.get(key) for key in _CHOSEN):
            return None
        if projected.options.as_released:
            unmarked = replace(projected, options=replace(projected.options, as_released=False))
            same = Work(origin=origin, brushes=saved.brushes, view=saved.view)
            return same if unmarked.origin() == saved.origin else None
        earlier = read_as_released(source, projected.options)
        if earlier is None:
            return None
        as_released = replace(projected, dataset=earlier).origin()
        if as_released == origin or as_released.data_sha256 != saved.origin.data_sha256:
            return None
        at = matching_points(earlier, projected.dataset)
        if (at < 0).all():
            return None
        steps = tuple(
            pack_labels(np.where(at >= 0, unpack_labels(step)[at], 0))
            for step in saved.brushes.steps
        )
        brushes = saved.brushes.model_copy(update={"steps": steps})
        return Work(origin=origin, brushes=brushes, view=ViewState())

    return upgrade
