"""Screens to read: a title, a column that scrolls, and buttons below."""

import math
from collections.abc import Callable, Sequence

import pygame

from dbstudy.design.words import Wording
from dbstudy.window import theme
from dbstudy.window.display import now
from dbstudy.window.fitting import fit_text
from dbstudy.window.input import is_key
from dbstudy.window.participant.screen_loop import Screen
from dbstudy.window.pen import Pen
from dbstudy.window.scrolling import ScrollView
from dbstudy.window.widgets import Button, draw_progress

COLUMN_WIDTH = 760

Figure = Callable[[Pen, float, float], float]
"""Draws across the column from a left and a top, and returns the y below itself."""


def clock_text(seconds: float) -> str:
    minutes, seconds = divmod(math.ceil(max(0.0, seconds)), 60)
    return f"{minutes}:{seconds:02}"


def draw_prose(
    pen: Pen, text: str, corner: tuple[float, float], width: float, style: theme.Style = theme.BODY
) -> float:
    """Paragraphs with half a line between them. Returns the y below the last."""
    left, y = corner
    gap = style.line_height / 2
    for paragraph in text.strip().split("\n\n"):
        y = pen.paragraph(paragraph, (left, y), width, style) + gap
    return y - gap


class Page(Screen):
    """The last button is the main one. It stays off until the text was scrolled to its end."""

    def __init__(
        self,
        size: tuple[int, int],
        words: Wording,
        title: str,
        text: str = "",
        buttons: Sequence[str] = ("continue",),
        figure: Figure | None = None,
    ) -> None:
        """`buttons` are keys of `words`."""
        self.words = words
        self.title = title
        self.text = text
        self.figure = figure
        self.view = ScrollView(((size[0] - COLUMN_WIDTH) / 2, 92, COLUMN_WIDTH, size[1] - 184))
        first = self.view.rect.right + 12 - 212 * len(buttons)
        self.buttons = [
            Button((first + 212 * place, size[1] - 72, 200, 48), words(key))
            for place, key in enumerate(buttons)
        ]
        self.buttons[-1].primary = True
        self.accepted = False
        """Whether it was left by the main button."""

    def handle(self, event: pygame.Event) -> None:
        self.view.handle(event)
        for button in self.buttons:
            if button.clicked(event):
                self.accepted = button.primary
                self.done = self.may_leave()

    def may_leave(self) -> bool:
        return True

    def draw(self, pen: Pen) -> None:
        column, footer = self.view.rect, self.buttons[0].rect
        fit_text(pen, self.title, (column.left, 27, column.width, 56), theme.TITLE)
        self.view.draw(pen, lambda top: self.draw_content(pen, column.left, top))
        if self.view.has_more:
            pen.box((column.left, column.bottom, column.width, 1), theme.BORDER)
            beside = (column.left, footer.top, footer.left - column.left - 12, footer.height)
            fit_text(pen, self.words("scroll"), beside, theme.CAPTION)
        self.buttons[-1].enabled = self.view.seen_end
        for button in self.buttons:
            button.draw(pen)

    def draw_content(self, pen: Pen, left: float, top: float) -> float:
        below = draw_prose(pen, self.text, (left, top), COLUMN_WIDTH)
        return self.figure(pen, left, below + 24) if self.figure else below


class LastPage(Page):
    """Nothing follows, so Escape closes it without asking."""

    def __init__(self, size: tuple[int, int], words: Wording, title: str, text: str) -> None:
        super().__init__(size, words, title, text, ("close",))

    def takes_escape(self, t: float) -> bool:
        return True

    def handle(self, event: pygame.Event) -> None:
        super().handle(event)
        self.done |= is_key(event, pygame.K_ESCAPE)


def rest_clock(seconds: float) -> Figure | None:
    """Counts down the suggested length of a break, from now."""
    end = now() + seconds * 1000

    def draw(pen: Pen, left: float, top: float) -> float:
        remaining = (end - now()) / 1000
        pen.text(clock_text(remaining), (left, top), theme.Style(44, color=theme.MUTED))
        draw_progress(pen, (left, top + 76, COLUMN_WIDTH, 6), 1 - remaining / seconds)
        return top + 84

    return draw if seconds else None
