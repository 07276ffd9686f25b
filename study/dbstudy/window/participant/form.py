"""A page of questions."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import pygame

from dbstudy.design.questions import Question
from dbstudy.design.words import Wording
from dbstudy.experiment.records.entries import Answer
from dbstudy.window import theme
from dbstudy.window.fitting import fit_text
from dbstudy.window.input import is_key, is_press
from dbstudy.window.participant.pages import COLUMN_WIDTH, Page
from dbstudy.window.pen import Pen
from dbstudy.window.text_field import TextField
from dbstudy.window.widgets import Button

_GAP = 8
_ROW_HEIGHT = 42


class Options:
    """One of several answers. A second click takes back the answer to an optional question."""

    def __init__(self, question: Question, labels: Mapping[Any, str]) -> None:
        self.question = question
        self.buttons = {value: Button((0, 0, 0, 0), label) for value, label in labels.items()}
        self.answer: Answer = None

    def fault(self, words: Wording) -> str:
        return words("choose_one") if self.answer is None and self.question.required else ""

    def handle(self, event: pygame.Event) -> None:
        for value, button in self.buttons.items():
            if button.clicked(event):
                taken_back = value == self.answer and not self.question.required
                self.answer = None if taken_back else value

    def draw(self, pen: Pen, left: float, top: float) -> float:
        widest = max(pen.text_width(button.label) for button in self.buttons.values()) + 28
        columns = min(len(self.buttons), max(1, int((COLUMN_WIDTH + _GAP) // (widest + _GAP))))
        columns = math.ceil(len(self.buttons) / math.ceil(len(self.buttons) / columns))
        width = (COLUMN_WIDTH + _GAP) / columns - _GAP
        tallest = max(button.label_height(pen, width) for button in self.buttons.values())
        height = max(_ROW_HEIGHT, tallest + 16)
        for place, (value, button) in enumerate(self.buttons.items()):
            row, column = divmod(place, columns)
            corner = (left + column * (width + _GAP), top + row * (height + _GAP))
            button.rect.update(corner, (width, height))
            button.selected = value == self.answer
            button.draw_wrapped(pen)
        return self._draw_ends(pen, left, button.rect.bottom)

    def _draw_ends(self, pen: Pen, left: float, top: float) -> float:
        low, high, half = self.question.low_label, self.question.high_label, COLUMN_WIDTH / 2
        if not (low or high):
            return top
        return max(
            pen.paragraph(low, (left, top + 4), half - _GAP, theme.CAPTION),
            pen.paragraph(high, (left + half, top + 4), half, theme.CAPTION, "right"),
        )


class Typed:
    """Free text, or a number."""

    def __init__(self, question: Question) -> None:
        self.question = question
        if question.kind == "number":
            self.field = TextField((0, 0, 184, _ROW_HEIGHT), limit=15)
        else:
            self.field = TextField((0, 0, COLUMN_WIDTH, 106), multiline=True)

    @property
    def answer(self) -> Answer:
        text = self.field.text.strip()
        return _number(text) if self.question.kind == "number" else text or None

    def fault(self, words: Wording) -> str:
        question, text = self.question, self.field.text.strip()
        if not text:
            return words("answer_this") if question.required else ""
        if question.kind != "number":
            return ""
        number = _number(text)
        if number is None:
            return words("type_a_number")
        if re.fullmatch(r"\s*-?[1-9]\d{0,2},\d{3}\s*", text):  # 1,000 may be one or a thousand
            return words("no_comma")
        if question.minimum is not None and number < question.minimum:
            return words("too_small", number=question.minimum)
        if question.maximum is not None and number > question.maximum:
            return words("too_large", number=question.maximum)
        return ""

    def handle(self, event: pygame.Event) -> None:
        self.field.handle(event)

    def draw(self, pen: Pen, left: float, top: float) -> float:
        self.field.rect.topleft = (left, top)
        self.field.draw(pen)
        return self.field.rect.bottom


def _number(text: str) -> int | float | None:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    if not math.isfinite(number):
        return None
    return int(number) if number.is_integer() else number


def _control(question: Question, techniques: Mapping[str, str]) -> Options | Typed:
    match question.kind:
        case "choice":
            return Options(question, {option: option for option in question.options})
        case "technique":
            return Options(question, techniques)
        case "scale":
            steps = range(question.minimum or 0, (question.maximum or 0) + 1)
            return Options(question, {step: str(step) for step in steps})
    return Typed(question)


class Form(Page):
    def __init__(
        self,
        size: tuple[int, int],
        words: Wording,
        title: str,
        questions: Sequence[Question],
        techniques: Mapping[str, str],
    ) -> None:
        """`techniques` gives the label of each, for a question that asks to choose one."""
        super().__init__(size, words, title)
        self.controls = [_control(question, techniques) for question in questions]
        self._fields = [control.field for control in self.controls if isinstance(control, Typed)]
        self._tops = [0.0] * len(self.controls)
        self._showing_faults = False

    @property
    def answers(self) -> dict[str, Answer]:
        return {control.question.key: control.answer for control in self.controls}

    def handle(self, event: pygame.Event) -> None:
        if is_press(event) and not self.view.rect.collidepoint(event.pos):
            self._blur()  # and a control that has scrolled out of view must not be hit
        elif is_key(event, pygame.K_TAB):
            self._focus_next()
        else:
            for control in self.controls:
                control.handle(event)
        super().handle(event)

    def interrupt(self, t: float) -> None:
        self._blur()

    def may_leave(self) -> bool:
        self._showing_faults = True
        faulty = [place for place, control in enumerate(self.controls) if control.fault(self.words)]
        if faulty:
            self.view.scroll_by(self._tops[faulty[0]] - self.view.rect.top)
        return not faulty

    def draw_content(self, pen: Pen, left: float, top: float) -> float:
        for place, control in enumerate(self.controls):
            self._tops[place] = top
            question = control.question
            text = question.text.strip() + (
                "" if question.required else f" {self.words('optional')}"
            )
            below = pen.paragraph(text, (left, top), COLUMN_WIDTH, theme.STRONG)
            below = control.draw(pen, left, below + _GAP)
            if self._showing_faults:
                line = (left, below + 1, COLUMN_WIDTH, 25)
                fit_text(pen, control.fault(self.words), line, theme.LABEL.colored(theme.WARNING))
            top = below + 30
        # Room for the last question's fault, but no blank that must be scrolled through.
        return top - (4 if self._showing_faults else 30)

    def _blur(self) -> None:
        for field in self._fields:
            field.blur()

    def _focus_next(self) -> None:
        if self._fields:
            current = next((n for n, field in enumerate(self._fields) if field.focused), -1)
            field = self._fields[(current + 1) % len(self._fields)]
            field.focus()
            if not self.view.rect.contains(field.rect):
                self.view.scroll_by(field.rect.centery - self.view.rect.centery)
