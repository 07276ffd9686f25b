"""Sizes and timings that affect completion time, and so belong to a study."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Lengths are in logical pixels."""

    canvas_size: int = 600
    snippet_size: int = 20
    painter_radius: float = 30.0
    min_opacity: float = 0.1
    tremor: float = 8.0
    """Pointer movement up to this counts as holding still."""
    pause_ms: float = 800.0
    first_relocation_ms: float = 700.0
    relocation_ms: float = 350.0
    relocation_interval_ms: float = 1000.0
    shape_erasing: bool = True
    """Whether Shift makes a box or circle deselect."""
