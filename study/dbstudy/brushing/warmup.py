"""Compile, or load, every kernel before anything is timed."""

from functools import cache

import numpy as np

from dbstudy.brushing.events import Event
from dbstudy.brushing.neighbors.neighborhood import Neighborhood
from dbstudy.brushing.registry import BUILT_IN
from dbstudy.brushing.scene import Scene, fit_to_canvas
from dbstudy.brushing.settings import Settings

_STROKE = (
    Event(0, "move", 300, 300),
    Event(2000, "down", 300, 300),
    Event(3000, "move", 380, 380),
    Event(5000, "up", 380, 380),
)


@cache
def warm_up() -> None:
    data = np.random.default_rng(0).normal(size=(300, 3))
    neighborhood = Neighborhood(data)
    for technique_class in BUILT_IN.values():
        technique = technique_class(Scene(neighborhood, fit_to_canvas(data[:, :2], Settings())))
        for event in _STROKE:
            technique.handle(event)
            technique.frame(event.t)
