"""What a technique can do, for the code that drives it."""

from dataclasses import dataclass
from typing import Any

from dbstudy.brushing.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Abilities:
    """A technique declares these as `abilities`, or as a static method of the settings.

    Args:
        erases: A stroke with Shift deselects.
        paints: It has a round painter, which selects as it moves and which the wheel resizes.
        has_range: Ctrl and the wheel set a range, which `Frame.range` reports.
        relocates: It moves points, and answers the `layout` event.
        paced: It moves them only on the `relocate` event.

    Example:
        >>> class Spray:
        ...     abilities = Abilities(erases=True, paints=True)
    """

    erases: bool = False
    paints: bool = False
    has_range: bool = False
    relocates: bool = False
    paced: bool = False


def abilities_of(technique: Any, settings: Settings | None = None) -> Abilities:
    """Of a class or an instance. One that declares none has those that its `gesture` implies."""
    settings = settings or Settings()
    declared = getattr(technique, "abilities", None)
    declared = declared(settings) if callable(declared) else declared
    if isinstance(declared, Abilities):
        return declared
    gesture = technique.gesture
    return Abilities(
        erases=settings.shape_erasing or gesture not in ("box", "circle"),
        paints=gesture in ("paint", "lens"),
        has_range=gesture == "paint",
        relocates=gesture == "lens",
    )
