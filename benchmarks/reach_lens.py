"""How long the reach lens takes to answer a stroke, with the answer computed off the frame."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from dbstudy.brushing import Event, Neighborhood, Scene, Settings
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.brushing.techniques.reach import ReachBrushing

_BRUSHES = 6
_DEPTHS = (0.1, 0.3, 0.3)
_FRAME_S = 1 / 60


@dataclass(frozen=True)
class Answers:
    answers_ms: list[float]
    """From the release of the button to the first of 60 frames a second that has the new ring."""
    calls_ms: list[float]
    """The technique's share of each of those frames."""


def measure_answers(neighborhood: Neighborhood) -> Answers:
    """Each of six brushes is started with a click, takes its ring three times, and is erased in."""
    scene = Scene(neighborhood, fit_to_canvas(neighborhood.data[:, :2], Settings()))
    random, measured = np.random.default_rng(0), Answers([], [])

    def now() -> float:
        return 1000 * time.perf_counter()

    def click(at: np.ndarray, shift: bool = False) -> None:
        for kind in ("move", "down"):
            lens.handle(Event(now(), kind, *at, shift=shift))
        released = began = now()
        lens.handle(Event(released, "up", *at, shift=shift))
        while True:
            busy = lens.frame(now()).busy
            measured.calls_ms.append(now() - began)
            if not busy:
                return measured.answers_ms.append(now() - released)
            time.sleep(_FRAME_S)
            began = now()

    with ThreadPoolExecutor(1) as executor:
        lens = ReachBrushing(scene, executor)
        for number in range(1, _BRUSHES + 1):
            scene.brushes.active = number
            lens.handle(Event(now(), "refresh"))
            click(scene.layout[random.choice(np.flatnonzero(scene.brushes.labels == 0))])
            for depth in _DEPTHS:
                circles = lens.ring.lens
                click(circles.core[0] + (circles.inner + depth * circles.width, 0))
            click(lens.ring.positions[lens.ring.members[-1]], shift=True)
    return measured
