"""What a user says about a table of trials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class TableRequest:
    """Whatever is left out is worked out from the table. Columns go by the user's own spelling."""

    participant: str | None = None
    measures: Sequence[str] = ()
    factors: Sequence[str] = ()
    between: Sequence[str] = ()
    stimulus: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """A row is kept if each of these columns has one of its values."""
    drop_blanks: bool = False
    simulated: bool = False
    level_orders: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For columns whose source knows the order of their levels."""
