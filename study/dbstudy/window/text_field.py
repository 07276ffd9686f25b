"""A box to type in. The system's text input is on only while one has the focus."""

from typing import ClassVar

import pygame
from pygame.typing import RectLike

from dbstudy.window import theme
from dbstudy.window.input import COMMAND_KEYS, is_letter, is_press
from dbstudy.window.pen import Pen

_PADDING = 9


class TextField:
    """Call `blur` before dropping it. Enter starts a new line if `multiline`, else it blurs."""

    _last_focused: ClassVar["TextField | None"] = None

    def __init__(
        self, rect: RectLike, text: str = "", *, multiline: bool = False, limit: int = 5000
    ) -> None:
        self.rect = pygame.FRect(rect)
        self.text = text
        self.multiline = multiline
        self.limit = limit
        self.focused = False
        self.caret = len(text)
        self._composing = ""
        self._click: tuple[float, float] | None = None
        self._rows_to_move = 0
        self._first_row = 0

    def focus(self) -> None:
        # Were the other field to blur later, it would switch off this one's text input.
        if TextField._last_focused is not None:
            TextField._last_focused.blur()
        TextField._last_focused, self.focused = self, True
        pygame.key.start_text_input()
        pygame.key.set_repeat(400, 35)

    def blur(self) -> None:
        if self.focused:
            self.focused, self._composing = False, ""
            pygame.key.stop_text_input()
            pygame.key.set_repeat(0)

    def handle(self, event: pygame.Event) -> None:
        if is_press(event):
            if self.rect.collidepoint(event.pos):
                self.focus()
                self._click = event.pos
            else:
                self.blur()
        elif not self.focused:
            return
        elif event.type == pygame.TEXTINPUT:
            self._composing = ""
            self._insert(event.text)
        elif event.type == pygame.TEXTEDITING:
            self._composing = event.text
        elif event.type == pygame.KEYDOWN and not self._composing:
            self._edit(event)

    def _edit(self, event: pygame.Event) -> None:
        before, after = self.text[: self.caret], self.text[self.caret :]
        moves = {
            pygame.K_LEFT: max(0, self.caret - 1),
            pygame.K_RIGHT: min(len(self.text), self.caret + 1),
            pygame.K_HOME: before.rfind("\n") + 1,
            pygame.K_END: self.caret + len(after.partition("\n")[0]),
        }
        if event.key in moves:
            self.caret = moves[event.key]
        elif event.key in (pygame.K_UP, pygame.K_DOWN):
            self._rows_to_move += 1 if event.key == pygame.K_DOWN else -1
        elif event.key == pygame.K_BACKSPACE:
            self.text, self.caret = before[:-1] + after, len(before[:-1])
        elif event.key == pygame.K_DELETE:
            self.text = before + after[1:]
        elif event.key in (pygame.K_RETURN, pygame.K_KP_ENTER):
            if self.multiline:
                self._insert("\n")
            else:
                self.blur()
        elif is_letter(event, "v") and event.mod & COMMAND_KEYS and not event.mod & pygame.KMOD_ALT:
            self._insert(pygame.scrap.get_text())

    def _insert(self, text: str) -> None:
        text = text.replace("\r\n", "\n").replace("\n", "\n" if self.multiline else " ")
        text = text[: max(0, self.limit - len(self.text))]
        self.text = self.text[: self.caret] + text + self.text[self.caret :]
        self.caret += len(text)

    def draw(self, pen: Pen, style: theme.Style = theme.BODY) -> None:
        pen.box(self.rect, theme.PAPER, theme.ACCENT if self.focused else theme.BORDER, radius=6)
        shown = self.text[: self.caret] + self._composing + self.text[self.caret :]
        width = self.rect.width - 2 * _PADDING
        lines = pen.lines(shown, width, style) if self.multiline else [shown]
        rows = max(1, int((self.rect.height - _PADDING) // style.line_height))
        left = self.rect.left + _PADDING
        top = self.rect.centery - rows * style.line_height / 2

        row, x = self._caret_place(pen, lines, style)
        overflow = max(0.0, x - width)
        if self._click:
            row = self._first_row + int((self._click[1] - top) // style.line_height)
            self._put_caret(pen, lines, row, self._click[0] - left + overflow, style)
        elif self._rows_to_move:
            self._put_caret(pen, lines, row + self._rows_to_move, x, style)
        self._click, self._rows_to_move = None, 0
        row, x = self._caret_place(pen, lines, style)
        self._first_row = min(row, max(self._first_row, row - rows + 1))

        with pen.clipped(self.rect.inflate(-_PADDING, -2)):
            for number, line in enumerate(lines[self._first_row : self._first_row + rows]):
                pen.text(line, (left - overflow, top + number * style.line_height), style)
            if self.focused:
                y = top + (row - self._first_row) * style.line_height
                caret = (left - overflow + x, y + 2, 1.5, style.line_height - 4)
                pen.box(caret, theme.ACCENT)
                place = [side / pen.density for side in pen.pixel_rect(caret)]
                pygame.key.set_text_input_rect(place)  # where the system lists its candidates

    def _caret_place(self, pen: Pen, lines: list[str], style: theme.Style) -> tuple[int, float]:
        row, column = 0, self.caret + len(self._composing)
        while row < len(lines) - 1 and column >= len(lines[row]):
            column -= len(lines[row])
            row += 1
        return row, pen.text_width(lines[row][:column], style)

    def _put_caret(
        self, pen: Pen, lines: list[str], row: int, x: float, style: theme.Style
    ) -> None:
        row = min(len(lines) - 1, max(0, row))
        line = lines[row].removesuffix("\n")
        column = min(range(len(line) + 1), key=lambda n: abs(pen.text_width(line[:n], style) - x))
        self.caret = min(len(self.text), sum(map(len, lines[:row])) + column)
