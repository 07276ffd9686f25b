"""The row under the pointer, shown in a corner so that it never hides the lens."""

import numpy as np
import pygame

from dbstudy.brushing import Frame, Outline, Settings
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.sprites import Sprites, snippets
from dbstudy.interaction.tooltips import POINTING_RADIUS, Rows
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.explorer.regions import CANVAS
from dbstudy.window.pen import Pen

_STYLE = theme.Style(12)
_PADDING, _MARGIN = 8, 6
_CLEARANCE = 100
_WIDEST_NAME, _WIDEST_VALUE = 135, 200
_PICTURE = Settings(canvas_size=88, snippet_size=84)


class PointTooltip:
    """A card with the point's row, and its image enlarged."""

    def __init__(self, projected: ProjectedData) -> None:
        images = projected.dataset.images
        self._snippets = None if images is None else snippets(images)
        side = _PICTURE.canvas_size
        self._picture = Canvas((0, 0, side, side), _PICTURE)
        self._shows: tuple[int, Rows] | None = None
        self._rows: Rows = []
        self._card = pygame.FRect()

    def draw(self, pen: Pen, frame: Frame, camera: Camera, point: int, rows: Rows) -> None:
        if self._shows != (point, rows):
            self._shows = (point, rows)
            self._lay_out(pen, camera.to_screen(frame.positions), point, rows)
        x, y = camera.to_screen(frame.positions[point])
        with pen.clipped(CANVAS):
            pen.line(
                Outline.circle("probe", x, y, POINTING_RADIUS).points, theme.MUTED, 1.0, closed=True
            )
        draw_card(pen, self._card, self._rows)
        if self._snippets:
            middle = np.full((1, 2), _PICTURE.canvas_size / 2)
            self._picture.draw(pen, Frame(middle, np.ones(1), np.zeros(1, dtype=np.int8)))

    def _lay_out(self, pen: Pen, places: np.ndarray, point: int, rows: Rows) -> None:
        self._rows = rows
        card = card_for(pen, self._rows)
        if everyone := self._snippets:
            card.width = max(card.width, _PICTURE.canvas_size + 2 * _PADDING)
            card.height += _PICTURE.canvas_size + _PADDING
            self._picture.sprites = Sprites(
                1, lambda _, size: everyone.draw(np.array([point]), size)
            )
        self._card = _emptiest_corner(card, places, point)
        side = _PICTURE.canvas_size
        corner = (self._card.centerx - side / 2, self._card.bottom - _PADDING - side)
        self._picture = Canvas((*corner, side, side), _PICTURE, self._picture.sprites)


def _emptiest_corner(card: pygame.FRect, places: np.ndarray, point: int) -> pygame.FRect:
    """Of the corners away from the point, the one where the card hides the fewest others."""
    inside = CANVAS.inflate(-2 * _MARGIN, -2 * _MARGIN)
    x, y = places.T

    def harm(spot: pygame.FRect) -> tuple[bool, int]:
        hidden = (x > spot.left) & (x < spot.right) & (y > spot.top) & (y < spot.bottom)
        in_the_way = spot.inflate(2 * _CLEARANCE, 2 * _CLEARANCE).collidepoint(x[point], y[point])
        return in_the_way, int(hidden.sum())

    corners = ("topright", "topleft", "bottomright", "bottomleft")
    return min((card.move_to(**{name: getattr(inside, name)}) for name in corners), key=harm)


def card_for(pen: Pen, rows: Rows) -> pygame.FRect:
    names, values = zip(*rows, strict=True)
    width = _width(pen, names, _WIDEST_NAME) + _width(pen, values, _WIDEST_VALUE) + 3 * _PADDING
    return pygame.FRect(0, 0, width, len(rows) * _STYLE.line_height + 2 * _PADDING)


def draw_card(pen: Pen, card: pygame.FRect, rows: Rows) -> None:
    pen.box(card, theme.PAPER, theme.FAINT, radius=6)
    for place, (name, value) in enumerate(rows):
        top = card.top + _PADDING + place * _STYLE.line_height
        left, right = (card.left + _PADDING, top), (card.right - _PADDING, top)
        pen.text(name, left, _STYLE.colored(theme.MUTED), max_width=_WIDEST_NAME)
        pen.text(value, right, _STYLE, "right", _WIDEST_VALUE)


def _width(pen: Pen, texts: tuple[str, ...], most: int) -> float:
    return min(most, max(pen.text_width(text[:most], _STYLE) for text in texts))
