"""Places on the screen, in logical pixels, with y downwards."""

from typing import NamedTuple

Position = tuple[float, float]


class Rect(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def center(self) -> Position:
        return self.left + self.width / 2, self.top + self.height / 2

    @property
    def corners(self) -> tuple[Position, ...]:
        """Clockwise from the top left."""
        left, top, width, height = self
        return (left, top), (left + width, top), (left + width, top + height), (left, top + height)

    def covers(self, position: Position | None) -> bool:
        if position is None:
            return False
        return (
            0 <= position[0] - self.left < self.width and 0 <= position[1] - self.top < self.height
        )

    def at(self, left: float, top: float) -> "Rect":
        return self._replace(left=left, top=top)
