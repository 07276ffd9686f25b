"""A technique's instructions, beside a looping demonstration."""

import pygame

from dbstudy.brushing.registry import controls_of
from dbstudy.design.study import Study
from dbstudy.experiment.trial import Trial
from dbstudy.simulation.demonstration import demonstrate
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window import theme
from dbstudy.window.board import Board
from dbstudy.window.display import now
from dbstudy.window.participant.pages import draw_prose
from dbstudy.window.participant.screen_loop import Screen
from dbstudy.window.pen import Pen
from dbstudy.window.player import Player
from dbstudy.window.scrolling import ScrollView
from dbstudy.window.widgets import Button, draw_controls

_LEAD_MS = 700.0
_LINGER_MS = 2200.0
_TEXT = theme.Style(15)


class Demonstration(Screen):
    def __init__(self, study: Study, technique: str, stimulus: Stimulus, caption: str) -> None:
        self._new_trial = lambda: Trial(
            study, stimulus, {"technique": technique, "inspection": "both"}
        )
        technique_class = study.technique_class(technique)
        scene = self._new_trial().scene
        self._events = demonstrate(technique_class, scene, stimulus.labels, stimulus.target)
        self._length = max((event.t for event in self._events), default=0.0) + _LINGER_MS
        self._caption = caption
        self._title = study.technique_title(technique)
        self._text = study.procedure.instructions[technique]
        self._controls = controls_of(technique_class, study.brushing)
        self._board = Board(study, stimulus)
        self._view = ScrollView(self._board.panel)
        self.button = Button(self._board.layout.main_button, "Continue", primary=True)
        self._rewind()

    def _rewind(self) -> None:
        self._player = Player(self._new_trial(), self._events)
        self._start = now() + _LEAD_MS

    def handle(self, event: pygame.Event) -> None:
        self._view.handle(event)
        self.done = self.button.clicked(event)

    def draw(self, pen: Pen) -> None:
        if now() - self._start > self._length:
            self._rewind()
        board = self._board
        status = self._player.draw(pen, board.canvas, now() - self._start).status
        badge = pygame.FRect(board.layout.canvas.left + 8, board.layout.canvas.top + 8, 112, 24)
        pen.box(badge, theme.HOVER, radius=5)
        pen.text("Demonstration", (badge.centerx, badge.top + 2), theme.CAPTION, "center")

        self._view.rect.top = board.draw_heading(pen, self._caption, self._title) + 14
        self._view.rect.height = max(60, self.button.rect.top - 12 - self._view.rect.top)
        self._view.draw(pen, lambda top: self._draw_instructions(pen, top, status))
        self.button.draw(pen)

    def _draw_instructions(self, pen: Pen, top: float, status: str) -> float:
        panel = self._board.panel
        below = self._board.draw_task(pen, top)
        below = draw_prose(pen, self._text, (panel.left, below + 14), panel.width, _TEXT)
        below = draw_controls(pen, self._controls, (panel.left, below + 14), panel.width)
        return self._board.draw_status(pen, status, below + 10) if status else below
