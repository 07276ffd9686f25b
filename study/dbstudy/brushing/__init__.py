"""The four brushing techniques, and the public parts from which to build another."""

from dbstudy.brushing.abilities import Abilities
from dbstudy.brushing.brushes import Brushes
from dbstudy.brushing.controls import Control
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame, Outline
from dbstudy.brushing.inspection import Inspector
from dbstudy.brushing.neighbors.neighborhood import Neighborhood
from dbstudy.brushing.painter import Painter
from dbstudy.brushing.scene import Scene, fit_to_canvas
from dbstudy.brushing.settings import Setting, Settings, settings_of
from dbstudy.brushing.technique import Technique, start_technique

__all__ = [
    "Abilities",
    "Brushes",
    "Control",
    "Event",
    "Frame",
    "Inspector",
    "Neighborhood",
    "Outline",
    "Painter",
    "Scene",
    "Setting",
    "Settings",
    "Technique",
    "fit_to_canvas",
    "settings_of",
    "start_technique",
]
