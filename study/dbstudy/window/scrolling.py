"""A view onto content that may be taller than its room."""

from collections.abc import Callable

import pygame
from pygame.typing import RectLike

from dbstudy.window import theme
from dbstudy.window.input import is_key, is_press, is_release, wheel_steps
from dbstudy.window.pen import Pen

_WHEEL_STEP = 48
_LEAST_THUMB = 36


class ScrollView:
    """Scrolls by wheel, by Page Up and Page Down, and by its bar, which stands to its right."""

    def __init__(self, rect: RectLike) -> None:
        self.rect = pygame.FRect(rect)
        self.offset = 0.0
        self.seen_end = False
        self._hidden = 0.0
        self._dragging = False

    @property
    def has_more(self) -> bool:
        return self.offset < self._hidden - 1

    def scroll_by(self, distance: float) -> None:
        self.offset = min(self._hidden, max(0.0, self.offset + distance))

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.MOUSEWHEEL:
            self.scroll_by(-wheel_steps(event)[1] * _WHEEL_STEP)
        elif is_key(event, pygame.K_PAGEUP, pygame.K_PAGEDOWN):
            self.scroll_by(self.rect.height * (0.8 if event.key == pygame.K_PAGEDOWN else -0.8))
        elif is_press(event):
            self._dragging = self._track().inflate(14, 0).collidepoint(event.pos)
        elif is_release(event) or event.type == pygame.WINDOWFOCUSLOST:
            self._dragging = False
        if (
            self._dragging
            and self._hidden
            and (is_press(event) or event.type == pygame.MOUSEMOTION)
        ):
            thumb = self._thumb()
            travel = self.rect.height - thumb.height
            self.scroll_by((event.pos[1] - thumb.centery) / travel * self._hidden)

    def draw(self, pen: Pen, content: Callable[[float], float]) -> None:
        """`content(top)` draws from that y on, and returns the y below itself."""
        top = self.rect.top - self.offset
        with pen.clipped(self.rect.inflate(4, 0)):
            overflow = content(top) - top - self.rect.height
        self._hidden = overflow if overflow > 1 else 0.0
        self.scroll_by(0)
        self.seen_end |= not self.has_more
        if self._hidden:
            pen.box(self._track(), theme.HOVER, radius=4)
            pen.box(self._thumb(), theme.FAINT, radius=4)

    def _track(self) -> pygame.FRect:
        return pygame.FRect(self.rect.right + 8, self.rect.top, 8, self.rect.height)

    def _thumb(self) -> pygame.FRect:
        thumb = self._track()
        thumb.height = max(_LEAST_THUMB, self.rect.height**2 / (self.rect.height + self._hidden))
        thumb.top += (self.rect.height - thumb.height) * self.offset / self._hidden
        return thumb
