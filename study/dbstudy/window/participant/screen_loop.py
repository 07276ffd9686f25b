"""The loop that shows one screen after another, and the ways out of it."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Sequence
from typing import TypeVar

import pygame

from dbstudy.experiment.records.journal import SaveError
from dbstudy.window.display import Display, now
from dbstudy.window.input import is_key, is_press
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Dialog

Saved = TypeVar("Saved")

DOUBLE_CLICK_MS = 500.0
_DOUBLE_CLICK_REACH = 12.0


class Stopped(Exception):
    """The window was closed, or the participant chose to stop."""


class Screen(ABC):
    """It is shown until it sets `done`."""

    done = False

    @abstractmethod
    def handle(self, event: pygame.Event) -> None: ...

    @abstractmethod
    def draw(self, pen: Pen) -> None: ...

    def takes_escape(self, t: float) -> bool:
        """Whether Escape has a use here, and so must not offer to stop the study."""
        return False

    def interrupt(self, t: float) -> None:  # noqa: B027  (most screens have nothing to end)
        """The offer to stop is about to cover this screen."""


class _Question(Screen):
    def __init__(self, dialog: Dialog, behind: Screen | None) -> None:
        self.dialog = dialog
        self.behind = behind
        self.choice: int | None = None

    def handle(self, event: pygame.Event) -> None:
        self.choice = self.dialog.choice(event)
        self.done = self.choice is not None

    def draw(self, pen: Pen) -> None:
        if self.behind:
            self.behind.draw(pen)
        self.dialog.draw(pen)

    def takes_escape(self, t: float) -> bool:
        return True


class ScreenLoop:
    def __init__(self, display: Display) -> None:
        self.display = display
        self.screen: Screen | None = None
        self._pending: deque[pygame.Event] = deque()
        self._last_press: tuple[float, float] | None = None
        self._deaf_until = 0.0

    def show(self, screen: Screen) -> None:
        """Return when the screen is done. Raises `Stopped`."""
        screen.done = False
        self._deaf_until = now() + DOUBLE_CLICK_MS
        while not screen.done:
            self.screen = screen
            screen.draw(self.display.begin())
            self.display.show()
            self._pending += self.display.events()
            while self._pending and not screen.done:
                self._dispatch(screen, self._pending.popleft())

    def ask(self, behind: Screen | None, title: str, message: str, choices: Sequence[str]) -> int:
        """Return the number of the choice made. The last one is the safe one."""
        question = _Question(Dialog(self.display.size, title, message, choices), behind)
        self.show(question)
        self._deaf_until = now() + DOUBLE_CLICK_MS
        return question.choice or 0

    def save(self, store: Callable[[], Saved]) -> Saved:
        """Call `store` until it works, or raise its error if the experimenter gives up."""
        while True:
            try:
                return store()
            except SaveError as error:
                if not self._wants_retry(error):
                    raise

    def _wants_retry(self, error: SaveError) -> bool:
        choices = ("Stop without saving", "Try again")
        try:
            return self.ask(None, "Please call the experimenter", str(error), choices) == 1
        except Stopped:  # the terminal must still say that something was not saved
            return False

    def _dispatch(self, screen: Screen, event: pygame.Event) -> None:
        if event.type == pygame.QUIT:
            raise Stopped
        if is_key(event, pygame.K_ESCAPE) and not screen.takes_escape(event.t):
            self._offer_to_stop(screen, event.t)
        elif not self._is_second_click(event):
            screen.handle(event)

    def _offer_to_stop(self, screen: Screen, t: float) -> None:
        screen.interrupt(t)
        message = "Finished trials are kept, and the study can go on later from where it stopped."
        if self.ask(screen, "Stop the study?", message, ("Stop", "Keep going")) == 0:
            raise Stopped

    def _is_second_click(self, event: pygame.Event) -> bool:
        """The rest of a double click must not act on what the first click brought up."""
        if not is_press(event):
            return False
        before, self._last_press = self._last_press, event.pos
        same_place = before is not None and math.dist(before, event.pos) <= _DOUBLE_CLICK_REACH
        if not same_place:
            self._deaf_until = 0.0
        return event.t < self._deaf_until
