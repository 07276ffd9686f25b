"""The protocol that every brushing technique follows."""

from dataclasses import replace
from typing import ClassVar, Literal, Protocol

from dbstudy.brushing.controls import Controls
from dbstudy.brushing.events import Event
from dbstudy.brushing.frame import Frame
from dbstudy.brushing.scene import Scene
from dbstudy.brushing.settings import settings_of

Gesture = Literal["box", "circle", "lasso", "paint", "lens"]


class Technique(Protocol):
    """A state machine with no clock, window or files; it selects by changing `scene.brushes`.

    Its state must follow from the events alone, however often `frame` is called, so that a
    replay is exact. It may also declare `abilities` (see `Abilities`) and `settings` (see
    `Setting`). `dbstudy.examples.lasso` is a whole example.
    """

    title: ClassVar[str]
    gesture: ClassVar[Gesture]
    """How it is used; picks the simulated participant's strategy and the demonstration."""
    controls: ClassVar[Controls]
    """Pairs of an input and its effect, shown beside the canvas."""

    def __init__(self, scene: Scene) -> None: ...

    def handle(self, event: Event) -> None: ...

    def frame(self, t: float) -> Frame: ...


def start_technique(technique: type[Technique], scene: Scene) -> Technique:
    """Make a technique, and give the settings that it declares their defaults where unset.

    A study does this itself. Use it to try a technique from Python, or in a test.

    Args:
        technique: The class.
        scene: What it works on. Values in `scene.settings.own` are kept.

    Example:
        With a class `Spray` of your own::

            spray = start_technique(Spray, scene)
            spray.handle(Event(0, "down", 300, 300))
    """
    defaults = {key: setting.default for key, setting in settings_of(technique).items()}
    scene.settings = replace(scene.settings, own={**defaults, **scene.settings.own})
    return technique(scene)
