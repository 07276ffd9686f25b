"""A stimulus on the canvas, with a panel beside it. Trials, demonstrations and replays share it."""

import numpy as np
import pygame

from dbstudy.brushing.frame import Frame
from dbstudy.brushing.settings import Settings
from dbstudy.design.study import Study
from dbstudy.interaction.sprites import glyph_columns, sprites_for
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.pen import Pen

_MARGIN = 20
_PANEL_WIDTH = 332
_PANEL_HEIGHT = 600
_EXAMPLE = Settings(canvas_size=72, snippet_size=60)


class BoardRegions:
    """With the usual canvas the window is 1000 × 640, which a 1366 × 768 laptop has room for."""

    def __init__(self, settings: Settings) -> None:
        side = max(_PANEL_HEIGHT, settings.canvas_size)
        self.canvas = pygame.FRect(0, 0, settings.canvas_size, settings.canvas_size)
        self.canvas.center = (_MARGIN + side / 2, _MARGIN + side / 2)
        self.panel = pygame.FRect(side + _MARGIN + 28, _MARGIN, _PANEL_WIDTH, side)
        self.size = (round(self.panel.right) + _MARGIN, side + 2 * _MARGIN)
        self.main_button = pygame.FRect(self.panel.left, self.panel.bottom - 48, _PANEL_WIDTH, 48)
        self.second_button = self.main_button.move(0, -58)


class Board:
    def __init__(self, study: Study, stimulus: Stimulus) -> None:
        self.layout = BoardRegions(study.brushing)
        self.panel = self.layout.panel
        sprites = sprites_for(stimulus.images, stimulus.data)
        self.canvas = Canvas(self.layout.canvas, study.brushing, sprites)
        self._prompt = study.procedure.prompt_for(stimulus.target_name)
        self._example = _example_canvas(stimulus)

    def draw_heading(self, pen: Pen, caption: str, title: str) -> float:
        """Like `draw_task`, it returns the y below what it drew."""
        below = pen.paragraph(caption, self.panel.topleft, self.panel.width, theme.CAPTION)
        return pen.paragraph(title, (self.panel.left, below), self.panel.width, theme.HEADING)

    def draw_task(self, pen: Pen, top: float) -> float:
        """What to select, in words and with a typical picture."""
        side, padding = _EXAMPLE.canvas_size, 12
        width = self.panel.width - side - 3 * padding
        text_height = pen.text_height(self._prompt, width, theme.HEADING)
        height = max(side, text_height) + 2 * padding
        card = pygame.FRect(self.panel.left, top, self.panel.width, height)
        pen.box(card, theme.PAPER, theme.BORDER, radius=10)
        camera = self._example.camera
        camera.rect = camera.rect.at(card.left + padding, card.centery - side / 2)
        centre = np.full((1, 2), side / 2)
        self._example.draw(pen, Frame(centre, np.ones(1), np.ones(1, dtype=np.int8)))
        corner = (card.right - padding - width, card.centery - text_height / 2)
        pen.paragraph(self._prompt, corner, width, theme.HEADING)
        return card.bottom

    def draw_status(self, pen: Pen, status: str, top: float) -> float:
        style = theme.LABEL_STRONG.colored(theme.ACCENT)
        pen.text(status, (self.panel.left, top), style, max_width=self.panel.width)
        return top + style.line_height


def _example_canvas(stimulus: Stimulus) -> Canvas:
    # The example is point 0 of the stimulus's own points, so that it is drawn by their rules.
    images = None
    if stimulus.images is not None and stimulus.example_image is not None:
        images = np.concatenate([[stimulus.example_image], stimulus.images])
    rows = np.concatenate([[stimulus.example_data], stimulus.data])
    # With one row more, other columns might be picked as spokes.
    sprites = sprites_for(images, rows[:, glyph_columns(stimulus.data)])
    return Canvas((0, 0, _EXAMPLE.canvas_size, _EXAMPLE.canvas_size), _EXAMPLE, sprites)
