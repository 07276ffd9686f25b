"""Words that teach: the four steps beside the canvas, and the help that covers it."""

import pygame

from dbstudy.brushing.registry import controls_of
from dbstudy.brushing.technique import Controls
from dbstudy.explore.session import Session
from dbstudy.interaction.hints import AFTERWARDS, STEPS
from dbstudy.window import theme
from dbstudy.window.explorer.regions import PANEL, SIZE
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import draw_controls

_BRUSH_KEYS = (
    ("1 … 9, 0", "Take another brush"),
    ("F2", "Name the brush (or click its name)"),
    ("Delete", "Empty the brush"),
    ("Ctrl + Z", "Undo"),
    ("Ctrl + Y", "Redo"),
    ("T", "Next technique"),
)
_VIEW_KEYS = (
    ("+ and −", "Zoom; so does Space + wheel"),
    ("Right drag", "Pan; so do Space + drag, the arrows and the small view"),
    ("Home", "Show everything"),
    ("V", "Dots, or snippets or glyphs"),
    ("Page Up, Down", "Other attributes in the charts"),
    ("P", "Save a picture"),
    ("Ctrl + S", "Write labels.csv now"),
    ("F11", "Full screen"),
    ("Ctrl + Q", "Finish"),
)
_PADDING = 20


def draw_guide(pen: Pen, session: Session, step: int | None) -> None:
    pen.box(PANEL, theme.PAPER, theme.BORDER)
    left, width = PANEL.left + _PADDING, PANEL.width - 2 * _PADDING
    _draw_technique(pen, session, step, (left, PANEL.top + 14), width, _BRUSH_KEYS[:2])


def draw_help(pen: Pen, session: Session) -> None:
    pen.veil()
    card = pygame.FRect(0, 0, 940, 600)
    card.center = (SIZE[0] / 2, SIZE[1] / 2)
    pen.box(card, theme.PAPER, radius=12)
    width, top = card.width / 2 - 2 * _PADDING - 10, card.top + _PADDING
    _draw_technique(pen, session, None, (card.left + 1.5 * _PADDING, top), width)
    left = card.centerx + _PADDING
    for title, keys in (("Brushes", _BRUSH_KEYS), ("View and files", _VIEW_KEYS)):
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
    if session.relocates:
        for place in range(len(STEPS)):
            y = _draw_step(pen, place, place == step, (left, y), width)
        y = pen.paragraph(AFTERWARDS, (left, y), width, theme.LABEL) + 16
    controls = controls_of(type(technique), session.scene.settings)
    draw_controls(pen, (*controls, *more_keys), (left, y), width)


def _draw_step(
    pen: Pen, place: int, current: bool, corner: tuple[float, float], width: float
) -> float:
    (title, hint), (left, top) = STEPS[place], corner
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
