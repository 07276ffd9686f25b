"""The three inspection levels, shared by every technique so that none is favoured."""

import numpy as np

from dbstudy.brushing.frame import Outline
from dbstudy.brushing.painter import within_circle
from dbstudy.brushing.scene import Scene


class Inspector:
    """Gives a frame its opacities and colours under the scene's inspection level.

    Args:
        scene: The one that the technique was given.

    Example:
        In a technique with a painter::

            opacity, colors = inspector.shade(painter.pointer, radius=painter.radius)
    """

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        density = scene.neighborhood.density
        spread = np.ptp(density)
        self._uniform = np.ones(len(density))
        self._by_density = self._scaled((density - density.min()) / spread if spread else 1.0)
        self._reference = np.empty(0, dtype=np.int64)
        self._by_closeness = self._uniform

    def shade(
        self,
        pointer: tuple[float, float] | None = None,
        *,
        radius: float | None = None,
        positions: np.ndarray | None = None,
        labels: np.ndarray | None = None,
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return each point's opacity and colour.

        Under `both`, opacity is closeness to the active brush or, while that is empty, to the
        seeds under the pointer.

        Args:
            pointer: Where the pointer is, or None.
            radius: The painter's. A technique without one leaves it out, and draws `probe`.
            positions: Where the points are, if they have left the scene's layout.
            labels: The brushes as a stroke in progress would leave them.
        """
        scene = self._scene
        labels = scene.brushes.labels if labels is None else labels
        colors = labels.copy()
        local = scene.inspection == "both"
        seeking = (local or scene.settings.always_show_seeds) if radius else self._probes
        opacity = self._uniform if scene.inspection == "none" else self._by_density
        least = (labels != 0) * scene.settings.brushed_opacity
        reference = np.flatnonzero(labels == scene.brushes.active)
        if seeking and not reference.size and pointer is not None:
            shown = scene.layout if positions is None else positions
            covered = within_circle(shown, pointer, radius or scene.settings.painter_radius)
            reference = scene.neighborhood.seeds(covered[labels[covered] == 0])
            colors[reference], least[reference] = scene.brushes.active, 1.0
        if local and reference.size:
            opacity = self._closeness_to(reference)
        return np.maximum(opacity, least), colors

    def probe(
        self, pointer: tuple[float, float] | None, *, radius: float | None = None
    ) -> tuple[Outline, ...]:
        """For a technique with no painter: the circle in which `shade` finds seeds, if it does."""
        scene = self._scene
        if pointer is None or not self._probes or scene.brushes.members.size:
            return ()
        return (Outline.circle("probe", *pointer, radius or scene.settings.painter_radius),)

    @property
    def _probes(self) -> bool:
        return self._scene.inspection == "both" and self._scene.settings.shape_probe

    def _closeness_to(self, reference: np.ndarray) -> np.ndarray:
        if not np.array_equal(reference, self._reference):
            closeness = self._scene.neighborhood.closeness(reference)
            closeness[reference] = 1.0
            self._reference, self._by_closeness = reference, self._scaled(closeness)
        return self._by_closeness

    def _scaled(self, shares: np.ndarray | float) -> np.ndarray:
        least = self._scene.settings.min_opacity
        return least + (1 - least) * shares * self._uniform
