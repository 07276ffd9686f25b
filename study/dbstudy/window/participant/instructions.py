"""A technique's instructions, beside a looping demonstration."""

import pygame

from dbstudy.design.study import Study
from dbstudy.design.variables.variable import Conditions
from dbstudy.experiment.trial import Trial
from dbstudy.simulation.demonstration import demonstrate
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window import theme
from dbstudy.window.board import Board
from dbstudy.window.display import now
from dbstudy.window.fitting import draw_zoomed, zoom_to_fit
from dbstudy.window.participant.pages import draw_prose
from dbstudy.window.participant.screen_loop import Screen
from dbstudy.window.pen import Pen
from dbstudy.window.player import Player
from dbstudy.window.scrolling import ScrollView
from dbstudy.window.widgets import Button, draw_controls

_LEAD_MS = 700.0
_LINGER_MS = 2200.0
_TEXT = theme.Style(15)
_LEAST_ZOOM = 0.8
"""Instructions that would have to be smaller than this scroll instead."""


class Demonstration(Screen):
    def __init__(
        self, study: Study, stimulus: Stimulus, conditions: Conditions, caption: str
    ) -> None:
        self._new_trial = lambda: Trial(study, stimulus, conditions)
        trial = self._new_trial()
        technique = study.technique_class(trial.technique_name)
        self._events = demonstrate(technique, trial.scene, stimulus.labels, stimulus.target)
        self._length = max((event.t for event in self._events), default=0.0) + _LINGER_MS
        self._caption = caption
        self._board = board = Board(study, stimulus, conditions)
        self._view = ScrollView(board.panel)
        self._zoom: float | None = None
        self.button = Button(board.layout.main_button, board.words("continue"), primary=True)
        self._rewind()

    def _rewind(self) -> None:
        self._player = Player(self._new_trial(), self._events, self._board.words)
        self._start = now() + _LEAD_MS

    def handle(self, event: pygame.Event) -> None:
        self._view.handle(event)
        self.done = self.button.clicked(event)

    def draw(self, pen: Pen) -> None:
        if now() - self._start > self._length:
            self._rewind()
        board, view = self._board, self._view
        status = self._player.draw(pen, board.canvas, now() - self._start).status
        label = board.words("demonstration")
        badge = pygame.FRect(0, 0, pen.text_width(label, theme.CAPTION) + 20, 24)
        badge.topleft = board.area.move(8, 8).topleft
        pen.box(badge, theme.HOVER, radius=5)
        pen.text(label, (badge.centerx, badge.top + 2), theme.CAPTION, "center")

        def content(pen: Pen, width: float) -> float:
            area = pygame.FRect(0, 0, width, 0)
            below = board.draw_task(pen, area, 0)
            below = draw_prose(pen, board.lesson.instructions, (0, below + 14), width, _TEXT)
            below = draw_controls(pen, board.lesson.controls, (0, below + 14), width)
            return board.draw_status(pen, status, area, below + 2)

        view.rect.top = board.draw_heading(pen, self._caption, board.panel) + 14
        view.rect.height = max(60, self.button.rect.top - 6 - view.rect.top)
        zoom = self._zoom = self._zoom or max(_LEAST_ZOOM, zoom_to_fit(pen, content, view.rect))
        view.draw(pen, lambda top: draw_zoomed(pen, content, view.rect.move_to(top=top), zoom))
        self.button.draw(pen)
