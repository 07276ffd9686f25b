"""One update of the lens: closeness, hull, spreading and every point's target."""

import time

import numpy as np

from dbstudy.brushing import Event, Neighborhood, Scene, Settings
from dbstudy.brushing.lens.relocation import around_brush
from dbstudy.brushing.painter import Painter
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.brushing.warmup import warm_up

_UPDATES = 100


def measure_lens_update(neighborhood: Neighborhood) -> np.ndarray:
    """Milliseconds for each update, as a brush about the densest point grows to a tenth of all."""
    warm_up()
    data = neighborhood.data
    scene = Scene(neighborhood, fit_to_canvas(data[:, :2], Settings()))
    densest = neighborhood.density.argmax()
    order = np.argsort(np.linalg.norm(data - data[densest], axis=1))
    painter = Painter(scene.settings)
    painter.follow(Event(0, "move", *scene.layout[densest]))
    lens, positions, times = None, scene.layout, []
    tenth = len(data) // 10
    for size in np.linspace(0.95 * tenth, tenth, _UPDATES + 1).round().astype(int):
        scene.brushes.add(order[:size])
        start = time.perf_counter()
        lens, positions = around_brush(scene, painter, positions, lens)
        times.append(1000 * (time.perf_counter() - start))
    return np.array(times[1:])  # the first one builds the lens from nothing
