"""The loop that shows one screen after another, and the ways out of it."""

import logging
import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Sequence
from typing import TypeVar

import pygame

from dbstudy.design.words import Wording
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

    def redraw(self, display: Display) -> None:
        """Put the next frame on a display whose last frame was this screen's."""
        self.draw_whole(display)

    def draw_whole(self, display: Display) -> None:
        self.draw(display.begin())
        display.show()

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
    def __init__(self, display: Display, words: Wording) -> None:
        self.display = display
        self.words = words
        self.screen: Screen | None = None
        self._pending: deque[pygame.Event] = deque()
        self._last_press: tuple[float, float] | None = None
        self._deaf_until = 0.0

    def show(self, screen: Screen) -> None:
        """Return when the screen is done. Raises `Stopped`."""
        screen.done = False
        self._deaf_until = now() + DOUBLE_CLICK_MS
        self.screen = None
        while not screen.done:
            (screen.redraw if self.screen is screen else screen.draw_whole)(self.display)
            self.screen = screen
            self._pending += self.display.events()
            while self._pending and not screen.done:
                self._dispatch(screen, self._pending.popleft())

    def ask(self, behind: Screen | None, title: str, message: str, choices: Sequence[str]) -> int:
        """Return the number of the choice made. The last one is the safe one.

        `title` and `choices` are keys of words.
        """
        labels = [self.words(choice) for choice in choices]
        question = _Question(Dialog(self.display.size, self.words(title), message, labels), behind)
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
        choices = ("stop_without_saving", "try_again")
        if "save_failed" in self.words.own:  # which may leave the details out
            logging.getLogger(__name__).warning(error)
        message = self.words("save_failed", details=error)
        try:
            return self.ask(None, "call_experimenter", message, choices) == 1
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
        if self.ask(screen, "stop_title", self.words("stop_text"), ("stop", "keep_going")) == 0:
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
