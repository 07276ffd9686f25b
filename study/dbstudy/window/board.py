"""A stimulus on the canvas, with a panel beside it. Trials, demonstrations and replays share it."""

import numpy as np
import pygame

from dbstudy.brushing.frame import Frame
from dbstudy.brushing.settings import Settings
from dbstudy.design.lessons import lesson_for
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import Conditions
from dbstudy.experiment.trial import marked_points
from dbstudy.interaction.sprites import glyph_columns
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.drawings import sprites_of
from dbstudy.window.fitting import fit_text
from dbstudy.window.pen import Pen

STATUS_HEIGHT = 24
_MARGIN = 20
_PANEL_WIDTH = 332
_PANEL_HEIGHT = 600
_EXAMPLE = Settings(canvas_size=72, snippet_size=60)


class BoardRegions:
    """With the usual canvas the window is 1000 × 640, which a 1366 × 768 laptop has room for.

    It is laid out for the study's largest canvas, so that every trial of every group has one scale.
    """

    def __init__(self, study: Study) -> None:
        sizes = study.specs.get("canvas_size", [study.brushing.canvas_size])
        self._side = side = max(_PANEL_HEIGHT, *map(int, sizes))
        self.panel = pygame.FRect(side + _MARGIN + 28, _MARGIN, _PANEL_WIDTH, side)
        self.size = (round(self.panel.right) + _MARGIN, side + 2 * _MARGIN)
        self.main_button = pygame.FRect(self.panel.left, self.panel.bottom - 48, _PANEL_WIDTH, 48)
        self.second_button = self.main_button.move(0, -58)

    def canvas(self, side: int) -> pygame.FRect:
        corner = _MARGIN + (self._side - side) / 2
        return pygame.FRect(corner, corner, side, side)


class Board:
    def __init__(self, study: Study, stimulus: Stimulus, conditions: Conditions) -> None:
        conditions = study.conditions(**conditions)
        settings = study.settings_for(conditions)
        self.words = study.procedure.wording
        self.lesson = lesson_for(study, conditions)
        self.title = study.technique_title(conditions["technique"])
        self.layout = BoardRegions(study)
        self.panel = self.layout.panel
        self.area = self.layout.canvas(settings.canvas_size)
        sprites = sprites_of(self.lesson.drawing, stimulus.images, stimulus.data)
        self.canvas = Canvas(self.area, settings, sprites)
        self.canvas.marked = marked_points(stimulus, conditions)
        marked = bool(self.canvas.marked.size)
        self._prompt = study.procedure.prompt_for(stimulus.target_name, marked=marked)
        self._example = _example_canvas(stimulus, self.lesson.drawing)
        self._example.marked = np.arange(int(marked))

    def draw_heading(self, pen: Pen, caption: str, area: pygame.FRect) -> float:
        """At the top of `area`. Like the methods below, it returns the y under what it drew."""
        below = pen.paragraph(caption, area.topleft, area.width, theme.CAPTION)
        return pen.paragraph(self.title, (area.left, below), area.width, theme.HEADING)

    def draw_task(self, pen: Pen, area: pygame.FRect, top: float) -> float:
        """What to select, in words and with a typical picture."""
        side, padding = _EXAMPLE.canvas_size, 12
        width = area.width - side - 3 * padding
        text_height = pen.text_height(self._prompt, width, theme.HEADING)
        card = pygame.FRect(area.left, top, area.width, max(side, text_height) + 2 * padding)
        pen.box(card, theme.PAPER, theme.BORDER, radius=10)
        camera = self._example.camera
        camera.rect = camera.rect.at(card.left + padding, card.centery - side / 2)
        # A marked point is shown as it first looks, so that blue is not taken for the mark.
        color = np.full(1, not self._example.marked.size, dtype=np.int8)
        self._example.draw(pen, Frame(np.full((1, 2), side / 2), np.ones(1), color))
        corner = (card.right - padding - width, card.centery - text_height / 2)
        pen.paragraph(self._prompt, corner, width, theme.HEADING)
        return card.bottom

    def draw_status(self, pen: Pen, status: str, area: pygame.FRect, top: float) -> float:
        line = pygame.FRect(area.left, top, area.width, STATUS_HEIGHT)
        fit_text(pen, self.words.of(status), line, theme.LABEL_STRONG.colored(theme.ACCENT))
        return line.bottom


def _example_canvas(stimulus: Stimulus, drawing: str) -> Canvas:
    # The example is point 0 of the stimulus's own points, so that it is drawn by their rules.
    images = None
    if stimulus.images is not None and stimulus.example_image is not None:
        images = np.concatenate([[stimulus.example_image], stimulus.images])
    rows = np.concatenate([[stimulus.example_data], stimulus.data])
    # With one row more, other columns might be picked as spokes.
    sprites = sprites_of(drawing, images, rows[:, glyph_columns(stimulus.data)])
    return Canvas((0, 0, _EXAMPLE.canvas_size, _EXAMPLE.canvas_size), _EXAMPLE, sprites)
