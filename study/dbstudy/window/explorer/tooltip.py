"""The row under the pointer, on a card that keeps clear of the lens."""

import numpy as np
import pygame

from dbstudy.brushing import Frame, Outline
from dbstudy.interaction.marks import Marks
from dbstudy.interaction.palette import PLAIN, packed
from dbstudy.interaction.presenter import Presenter
from dbstudy.interaction.sprites import snippets
from dbstudy.interaction.tooltips import POINTING_RADIUS, Rows
from dbstudy.window import theme
from dbstudy.window.explorer.regions import CANVAS, SIDEBAR
from dbstudy.window.pen import Pen
from dbstudy.window.points import paint_sprites

_STYLE = theme.Style(12)
_PADDING, _MARGIN = 8, 6
_CLEARANCE = 100
_WIDEST_NAME = 110
_MOST_LINES = 28
_PICTURE = 84


class Card:
    """Names with their values to the right. A value that does not fit there is wrapped below."""

    def __init__(self, pen: Pen, rows: Rows, widest: float = SIDEBAR.width) -> None:
        self._lines: list[tuple[str, str, bool]] = []
        room, widths = widest - 2 * _PADDING, []
        for name, value in rows:
            name_width = min(pen.text_width(name[:40], _STYLE), _WIDEST_NAME)
            widths.append(name_width + _PADDING + pen.text_width(value[:80], _STYLE))
            if widths[-1] <= room:
                self._lines.append((name, value, False))
            else:
                self._lines.append((name, "", False))
                self._lines += [("", line, True) for line in pen.lines(value, room, _STYLE)]
        if len(self._lines) > _MOST_LINES:
            self._lines[_MOST_LINES - 1 :] = [("…", "", False)]
        size = min(max(widths), room), len(self._lines) * _STYLE.line_height
        self.rect = pygame.FRect((0, 0), size).inflate(2 * _PADDING, 2 * _PADDING)

    def draw(self, pen: Pen) -> None:
        pen.box(self.rect, theme.PAPER, theme.FAINT, radius=6)
        left, right = self.rect.left + _PADDING, self.rect.right - _PADDING
        for place, (name, value, wrapped) in enumerate(self._lines):
            top = self.rect.top + _PADDING + place * _STYLE.line_height
            pen.text(name[:40], (left, top), _STYLE.colored(theme.MUTED), max_width=_WIDEST_NAME)
            if wrapped:
                pen.text(value, (left, top), _STYLE)
            else:
                pen.text(value, (right, top), _STYLE, "right")


class PointTooltip:
    """A card with the point's row, and its image enlarged."""

    def __init__(self, presenter: Presenter) -> None:
        self._presenter = presenter
        images = presenter.dataset.images
        self._snippets = None if images is None else snippets(images)
        self._shows: tuple[int, Rows, list[pygame.FRect]] | None = None
        self.card: Card | None = None

    def draw(self, pen: Pen, frame: Frame, marks: Marks, point: int) -> None:
        camera, rows = self._presenter.camera, self._presenter.point_rows(point)
        x, y = camera.to_screen(frame.positions[point])
        lens = [camera.to_screen(line.points) for line in frame.outlines if line.role == "outer"]
        if self.card is None or self._shows != (point, rows, list(map(_box_around, lens))):
            self._shows = (point, rows, list(map(_box_around, lens)))
            self.card = card = Card(pen, rows)
            if self._snippets:
                card.rect.width = max(card.rect.width, _PICTURE + 2 * _PADDING)
                card.rect.height += _PICTURE + _PADDING
            others = camera.to_screen(marks.positions[:: 1 + len(marks.rows) // 2000])
            card.rect = _place(card.rect, (x, y), lens, others)
        with pen.clipped(CANVAS):
            circle = Outline.circle("probe", x, y, POINTING_RADIUS)
            pen.line(circle.points, theme.MUTED, 1.0, closed=True)
        self.card.draw(pen)
        if self._snippets:
            middle = np.array([self.card.rect.midbottom]) - (0, _PADDING + _PICTURE / 2)
            ink, size = np.array([packed(PLAIN)]), max(2, round(_PICTURE * pen.scale))
            paint_sprites(pen, self._snippets, np.array([point]), middle, ink, np.ones(1), size)


def _box_around(points: np.ndarray) -> pygame.FRect:
    return pygame.FRect(*points.min(axis=0), *np.ptp(points, axis=0))


def _place(
    card: pygame.FRect, point: tuple[float, float], lens: list[np.ndarray], others: np.ndarray
) -> pygame.FRect:
    """The corner away from the point and the lens that hides the fewest, or else the sidebar."""
    from matplotlib.path import Path

    def is_clear(spot: pygame.FRect) -> bool:
        box = Path([spot.topleft, spot.topright, spot.bottomright, spot.bottomleft, spot.topleft])
        on_lens = any(Path(np.vstack([line, line[:1]])).intersects_path(box) for line in lens)
        return not (on_lens or spot.inflate(2 * _CLEARANCE, 2 * _CLEARANCE).collidepoint(point))

    def hidden(spot: pygame.FRect) -> int:
        return int(((others > spot.topleft) & (others < spot.bottomright)).all(axis=1).sum())

    inside = CANVAS.inflate(-2 * _MARGIN, -2 * _MARGIN)
    corners = ("topright", "topleft", "bottomright", "bottomleft")
    spots = (card.move_to(**{name: getattr(inside, name)}) for name in corners)
    beside = card.move_to(bottomright=SIDEBAR.bottomright)
    return min(filter(is_clear, spots), key=hidden, default=beside)
