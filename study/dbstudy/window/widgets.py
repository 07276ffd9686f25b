"""Buttons and dialogs. Each takes the events of `Display.events` and draws with a `Pen`."""

from collections.abc import Sequence

import pygame
from pygame.typing import Point, RectLike

from dbstudy.window import theme
from dbstudy.window.fitting import fit_text
from dbstudy.window.input import is_key, is_press, is_release
from dbstudy.window.pen import Pen

_INSET = 5


class Button:
    def __init__(self, rect: RectLike, label: str, *, primary: bool = False) -> None:
        self.rect = pygame.FRect(rect)
        self.label = label
        self.primary = primary
        self.enabled = True
        self.selected = False
        self.hovered = False
        self._armed = False

    def clicked(self, event: pygame.Event) -> bool:
        """True when a press that began on the button ends on it."""
        if event.type == pygame.MOUSEMOTION:
            self.hovered = self.rect.collidepoint(event.pos)
        elif is_press(event):
            self._armed = self.enabled and self.rect.collidepoint(event.pos)
        elif is_release(event):
            armed, self._armed = self._armed, False
            return armed and self.rect.collidepoint(event.pos)
        elif event.type in (pygame.WINDOWFOCUSLOST, pygame.WINDOWLEAVE):
            self._armed = self.hovered = False
        return False

    def draw(self, pen: Pen, style: theme.Style = theme.STRONG) -> None:
        fill, border, ink = self._colors()
        pen.box(self.rect, fill, border, radius=7)
        fit_text(pen, self.label, self.rect.inflate(-2 * _INSET, 0), style.colored(ink), "center")

    def draw_wrapped(self, pen: Pen) -> None:
        """For a label that must be read in full; `label_height` tells how much room it takes."""
        fill, border, ink = self._colors()
        pen.box(self.rect, fill, border, radius=7)
        top = self.rect.centery - self.label_height(pen, self.rect.width) / 2
        corner, width = (self.rect.left + _INSET, top), self.rect.width - 2 * _INSET
        pen.paragraph(self.label, corner, width, theme.BODY.colored(ink), "center")

    def label_height(self, pen: Pen, width: float) -> float:
        return pen.text_height(self.label, width - 2 * _INSET)

    def _colors(self) -> tuple[theme.Color, theme.Color | None, theme.Color]:
        if not self.enabled:
            return theme.HOVER, None, theme.FAINT
        if self.primary:
            return theme.ACCENT_DARK if self.hovered else theme.ACCENT, None, theme.PAPER
        if self.selected:
            return theme.tint(theme.ACCENT, 0.13), theme.ACCENT, theme.ACCENT_DARK
        return theme.HOVER if self.hovered else theme.PAPER, theme.BORDER, theme.INK


class Dialog:
    """A question over the dimmed screen. The last choice is the safe one, which Escape takes."""

    WIDTH, PADDING = 520, 28

    def __init__(self, screen: Point, title: str, message: str, choices: Sequence[str]) -> None:
        self.screen = screen
        self.title = title
        self.message = message
        self.buttons = [Button((0, 0, 0, 0), label) for label in choices]
        self.buttons[-1].primary = True

    def choice(self, event: pygame.Event) -> int | None:
        """The number of the choice that this event makes, if any."""
        if is_key(event, pygame.K_ESCAPE, pygame.K_RETURN, pygame.K_KP_ENTER):
            return len(self.buttons) - 1
        clicks = [button.clicked(event) for button in self.buttons]
        return clicks.index(True) if any(clicks) else None

    def draw(self, pen: Pen) -> None:
        width = self.WIDTH - 2 * self.PADDING
        text_height = pen.text_height(self.title, width, theme.HEADING) + 8
        text_height += pen.text_height(self.message, width)
        card = pygame.FRect(0, 0, self.WIDTH, text_height + 66 + 2 * self.PADDING)
        card.center = (self.screen[0] / 2, self.screen[1] / 2)
        pen.veil()
        pen.box(card, theme.PAPER, radius=12)
        left = card.left + self.PADDING
        below = pen.paragraph(self.title, (left, card.top + self.PADDING), width, theme.HEADING)
        pen.paragraph(self.message, (left, below + 8), width)
        each = min(226, (width + 12) / len(self.buttons) - 12)
        right = card.right - self.PADDING
        for place, button in enumerate(reversed(self.buttons)):
            button.rect.update(right - each - place * (each + 12), card.bottom - 70, each, 42)
            button.draw(pen)


def draw_controls(
    pen: Pen, controls: Sequence[tuple[str, str]], position: Point, width: float
) -> float:
    """A technique's inputs beside their effects. Returns the y below them."""
    left, y = position[0], position[1]
    widest = max((pen.text_width(key, theme.LABEL_STRONG) for key, _ in controls), default=0)
    column = min(widest + 1, width * 0.4)
    for key, effect in controls:
        y = 5 + max(
            pen.paragraph(key, (left, y), column, theme.LABEL_STRONG),
            pen.paragraph(effect, (left + column + 12, y), width - column - 12, theme.LABEL),
        )
    return y


def draw_progress(pen: Pen, rect: RectLike, share: float) -> None:
    track = pygame.FRect(rect)
    pen.box(track, theme.BORDER, radius=track.height / 2)
    track.width *= min(1.0, max(0.0, share))
    pen.box(track, theme.ACCENT, radius=track.height / 2)
