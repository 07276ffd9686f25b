"""The reach lens's opacities and colours, made again only when they change."""

import numpy as np

from dbstudy.brushing.inspection import Inspector
from dbstudy.brushing.lens.ring import Ring
from dbstudy.brushing.scene import Scene

_LEAST_RING_OPACITY = 0.55


class RingShading:
    """Points outside the lens keep the opacity of their density, so the layout stays legible."""

    def __init__(self, scene: Scene) -> None:
        self._brushes = scene.brushes
        self._by_density, _ = Inspector(scene).shade(labels=np.zeros_like(scene.brushes.labels))
        self.forget()

    def forget(self) -> None:
        """Call it when the labels or the ring have changed."""
        self._opacity: np.ndarray | None = None
        self._with_seeds: tuple[np.ndarray, np.ndarray] | None = None
        self._colors: tuple[np.ndarray, np.ndarray] | None = None

    def opacity(self, ring: Ring | None, seeds: np.ndarray) -> np.ndarray:
        if self._with_seeds is None or not np.array_equal(seeds, self._with_seeds[0]):
            opacity = self._unseeded(ring).copy() if seeds.size else self._unseeded(ring)
            opacity[seeds] = 1.0
            self._with_seeds = (seeds, opacity)
        return self._with_seeds[1]

    def _unseeded(self, ring: Ring | None) -> np.ndarray:
        if self._opacity is None:
            self._opacity = self._by_density.copy()
            if ring and ring.points.size:
                # A sudden fall in reach, where a cluster ends, shows as a step in brightness.
                shares = ring.reach / ring.reach[0]
                self._opacity[ring.points] = 1 - (1 - _LEAST_RING_OPACITY) * (1 - shares)
            self._opacity[self._brushes.labels != 0] = 1.0
        return self._opacity

    def colors(self, offered: np.ndarray) -> np.ndarray:
        if self._colors is None or not np.array_equal(offered, self._colors[0]):
            self._colors = (offered, self._brushes.preview(offered))
        return self._colors[1]
