"""How simulated participants differ from one another. These are assumptions, not measurements."""

from dataclasses import astuple, dataclass
from typing import Self

import numpy as np

_VARIATION = 0.2


@dataclass(frozen=True)
class Traits:
    """The defaults are the typical participant. No trait depends on the technique."""

    fitts_start_ms: float = 150.0
    fitts_ms_per_bit: float = 150.0
    tremor_px: float = 0.8
    press_ms: float = 120.0
    """For a button, a key or a step of the wheel."""
    fixation_ms: float = 260.0
    snippets_per_fixation: float = 6.0
    misread_rate: float = 0.03
    decision_ms: float = 450.0
    patience_s: float = 90.0
    """No new stroke is begun after this long."""
    fruitless_tries: float = 4.0
    """Failures in a row before giving up."""
    least_gain: float = 0.8
    """A stroke must promise to put about this many points right."""
    same_class_masking: float = 0.25
    """How much a snippet hides one of its own class, against one of another."""

    @classmethod
    def drawn(cls, rng: np.random.Generator) -> Self:
        """Scale each typical value by a log-normal factor of its own."""
        return cls(*(value * rng.lognormal(0, _VARIATION) for value in astuple(cls())))
