"""The four brushing techniques, and the public parts from which to build another."""

from dbstudy.brushing.brushes import Brushes
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame, Outline
from dbstudy.brushing.inspection import Inspector
from dbstudy.brushing.neighbors.neighborhood import Neighborhood
from dbstudy.brushing.scene import Scene
from dbstudy.brushing.settings import Settings
from dbstudy.brushing.technique import Technique

__all__ = [
    "Brushes",
    "Event",
    "Frame",
    "Inspector",
    "Neighborhood",
    "Outline",
    "Scene",
    "Settings",
    "Technique",
]
