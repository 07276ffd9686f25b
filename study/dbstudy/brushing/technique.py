"""The protocol that every brushing technique follows."""

from typing import ClassVar, Literal, Protocol

from dbstudy.brushing.controls import Controls
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame
from dbstudy.brushing.scene import Scene

Gesture = Literal["box", "circle", "lasso", "paint", "lens"]


class Technique(Protocol):
    """A state machine with no clock, window or files; it selects by changing `scene.brushes`.

    Its state must follow from the events alone, however often `frame` is called, so that a
    replay is exact.
    """

    title: ClassVar[str]
    gesture: ClassVar[Gesture]
    """How it is used; picks the simulated participant's strategy and the demonstration."""
    controls: ClassVar[Controls]
    """Pairs of an input and its effect, shown beside the canvas."""

    def __init__(self, scene: Scene) -> None: ...

    def handle(self, event: Event) -> None: ...

    def frame(self, t: float) -> Frame: ...
