"""How slow work reports its progress."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with the stage of the work, how much of it is done, and how much there is."""


def unreported(stage: str, done: int, total: int) -> None:
    """Progress that nobody watches."""
