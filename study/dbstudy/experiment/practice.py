"""The time limit on training."""

from collections.abc import Callable

from dbstudy.experiment.steps import Training


class PracticeClock:
    """Runs from when it is made, through rounds and their scores alike. `now` is in ms."""

    def __init__(self, step: Training, now: Callable[[], float]) -> None:
        self._now = now
        self.limit_s = step.limit_s
        self.deadline = now() + (step.limit_s - step.used_s) * 1000

    @property
    def left_s(self) -> float:
        return max(0.0, (self.deadline - self._now()) / 1000)

    @property
    def used_s(self) -> float:
        return self.limit_s - self.left_s
