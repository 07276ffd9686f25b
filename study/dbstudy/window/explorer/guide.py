"""Words that teach: the four steps beside the canvas, and the help that covers it."""

import pygame

from dbstudy.brushing.technique import Controls
from dbstudy.explore.session import Session
from dbstudy.interaction.hints import (
    AFTERWARDS,
    BRUSH_KEYS,
    VIEW_KEYS,
    steps_of,
    technique_controls,
)
from dbstudy.window import theme
from dbstudy.window.explorer.regions import PANEL, SIZE
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import draw_controls

_WINDOW_KEYS = (
    ("G", "Next tab of the panel"),
    ("Page Up, Down", "Other attributes in the charts"),
    ("P", "Save a picture"),
    ("Ctrl + S", "Write labels.csv now"),
    ("F11, Ctrl + Q", "Full screen; finish"),
)
_PADDING = 20


def draw_guide(pen: Pen, session: Session, step: int | None) -> None:
    pen.box(PANEL, theme.PAPER, theme.BORDER)
    left, width = PANEL.left + _PADDING, PANEL.width - 2 * _PADDING
    _draw_technique(pen, session, step, (left, PANEL.top + 14), width, BRUSH_KEYS[1:2])


def draw_help(pen: Pen, session: Session) -> None:
    pen.veil()
    card = pygame.FRect(0, 0, 980, 636)
    card.center = (SIZE[0] / 2, SIZE[1] / 2)
    pen.box(card, theme.PAPER, radius=12)
    width, top = card.width / 2 - 2 * _PADDING - 10, card.top + _PADDING
    _draw_technique(pen, session, None, (card.left + 1.5 * _PADDING, top), width)
    left = card.centerx + _PADDING
    for title, keys in (("Brushes", BRUSH_KEYS), ("View and files", (*VIEW_KEYS, *_WINDOW_KEYS))):
        pen.text(title, (left, top), theme.HEADING)
        top = draw_controls(pen, keys, (left, top + 34), width) + 12
    closing = "Any key or click closes this help."
    pen.text(closing, (card.centerx, card.bottom - 32), theme.CAPTION, "center")


def _draw_technique(
    pen: Pen,
    session: Session,
    step: int | None,
    corner: tuple[float, float],
    width: float,
    more_keys: Controls = (),
) -> None:
    technique, (left, y) = session.technique, corner
    pen.text(technique.title, corner, theme.HEADING)
    y += 38
    if steps := steps_of(session):
        for place, words in enumerate(steps):
            y = _draw_step(pen, place, words, place == step, (left, y), width)
        y = pen.paragraph(AFTERWARDS, (left, y), width, theme.LABEL) + 16
    draw_controls(pen, (*technique_controls(session), *more_keys), (left, y), width)


def _draw_step(
    pen: Pen,
    place: int,
    words: tuple[str, str],
    current: bool,
    corner: tuple[float, float],
    width: float,
) -> float:
    (title, hint), (left, top) = words, corner
    height = theme.STRONG.line_height + pen.text_height(hint, width - 44, theme.LABEL)
    if current:
        card = (left - 8, top - 5, width + 16, height + 12)
        pen.box(card, theme.tint(theme.ACCENT, 0.09), theme.ACCENT, radius=8)
    pen.dot((left + 13, top + 14), 13, theme.ACCENT if current else theme.MUTED)
    number = theme.LABEL_STRONG.colored(theme.PAPER)
    pen.text(str(place + 1), (left + 13, top + 4), number, "center")
    pen.text(title, (left + 38, top), theme.STRONG)
    pen.paragraph(hint, (left + 38, top + theme.STRONG.line_height), width - 44, theme.LABEL)
    return top + height + 15
