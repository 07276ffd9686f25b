"""Showing ready-made events on a technique, with the hand that made them."""

from collections import deque
from collections.abc import Sequence

import numpy as np
import pygame

from dbstudy.brushing import Event, Frame
from dbstudy.design.words import Wording
from dbstudy.experiment.trial import Trial
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.pen import Pen

_ARROW = np.array([(0, 0), (0, 17), (4, 13.2), (7, 20), (9.8, 18.8), (6.8, 12.2), (12, 12)])
_LABEL_MS = 700.0
_LABELS = {
    "wheel": "wheel",
    "layout": "layout_key",
    "cancel": "escape_key",
    "relocate": "relocate_key",
}
"""The key of the word for each kind of event that is shown beside the pointer."""


class Player:
    """Plays forwards only; to start again, make a new one on a fresh trial."""

    def __init__(self, trial: Trial, events: Sequence[Event], words: Wording | None = None) -> None:
        self._words = words or Wording()
        self._trial = trial
        self._waiting = deque(events)
        self._pointer: Event | None = None
        self._latest: Event | None = None
        self._labelled: Event | None = None
        self._pressed = False

    def draw(self, pen: Pen, canvas: Canvas, t: float) -> Frame:
        while self._waiting and self._waiting[0].t <= t:
            self._follow(self._waiting.popleft())
        frame = self._trial.frame(t)
        canvas.draw(pen, frame)
        if self._pointer is not None:
            # A stroke may go past the edge, where the hand waits so as not to vanish.
            place = np.clip((self._pointer.x, self._pointer.y), 0, canvas.camera.canvas_size)
            x, y = canvas.camera.to_screen(place)
            self._draw_hand(pen, x, y, t, pygame.FRect(canvas.camera.rect))
        return frame

    def _follow(self, event: Event) -> None:
        self._trial.handle(event)
        self._latest = event
        if event.kind in ("move", "down", "up"):
            self._pointer = event
        if event.kind in ("down", "up"):
            self._pressed = event.kind == "down"
        elif event.kind == "leave":
            self._pointer = None
        elif event.kind in _LABELS:
            self._labelled = event

    def _inputs(self, t: float) -> list[str]:
        latest, labelled = self._latest, self._labelled
        held = {
            "ctrl_key": latest and latest.ctrl,
            "shift_key": latest and latest.shift,
            "button_down": self._pressed,
        }
        recent = [_LABELS[labelled.kind]] if labelled and t - labelled.t < _LABEL_MS else []
        return [name for name, down in held.items() if down] + recent

    def _draw_hand(self, pen: Pen, x: float, y: float, t: float, area: pygame.FRect) -> None:
        arrow = np.add(_ARROW, (x, y))
        pen.polygon(arrow, theme.INK if self._pressed else theme.PAPER)
        pen.line(arrow, theme.INK, 1.4, closed=True)
        if label := " + ".join(map(self._words, self._inputs(t))):
            style = theme.CAPTION.colored(theme.PAPER)
            tag = pygame.FRect(x + 16, y + 20, pen.text_width(label, style) + 14, 21).clamp(area)
            pen.box(tag, theme.INK, radius=5)
            pen.text(label, (tag.left + 7, tag.top + 1), style)
