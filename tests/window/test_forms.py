import pygame
import pytest

from dbstudy.design.questions import Question
from dbstudy.design.words import Wording
from dbstudy.window.participant.form import Form
from dbstudy.window.participant.pages import Page
from dbstudy.window.text_field import TextField

AGE = Question(key="age", kind="number", text="Age?", minimum=16, maximum=120)
NOTE = Question(key="note", kind="text", text="Note?", required=False)
HAND = Question(key="hand", kind="choice", text="Hand?", options=("L", "R"), required=False)


@pytest.fixture
def use(display):
    """Give a screen events, with a frame before each. A widget is clicked and a text is typed."""

    def use(screen, *actions):
        for action in actions:
            screen.draw(display.begin())
            if isinstance(action, str):
                screen.handle(pygame.Event(pygame.TEXTINPUT, text=action))
            elif isinstance(action, int):
                screen.handle(pygame.Event(pygame.KEYDOWN, key=action, mod=0))
            elif isinstance(action, pygame.Event):
                screen.handle(action)
            else:
                for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
                    screen.handle(pygame.Event(kind, pos=action.rect.center, button=1))
        screen.draw(display.begin())

    yield use
    field = TextField((0, 0, 1, 1))
    field.focus()  # takes the focus from any other, so that none outlives the window
    field.blur()


def form_of(*questions):
    return Form((1000, 640), Wording(), "Title", questions, {})


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("29", 29),
        (" 29,5 ", 29.5),
        ("２９", 29),
        *((bad, None) for bad in ("", "x", "nan", "15", "29,000")),
    ],
)
def test_a_number_must_be_one_and_in_range(use, typed, answer):
    form = form_of(AGE)
    use(form, form.controls[0].field, typed, form.buttons[0])
    assert form.done == (answer is not None)
    assert not form.done or form.answers == {"age": answer}


def test_an_optional_answer_can_be_taken_back(use):
    form = form_of(HAND, NOTE)
    left = form.controls[0].buttons["L"]
    use(form, left)
    assert form.answers["hand"] == "L"
    use(form, left, form.buttons[0])
    assert form.done
    assert form.answers == {"hand": None, "note": None}


def test_editing_and_composing(use):
    form = form_of(AGE, NOTE)
    composing = pygame.Event(pygame.TEXTEDITING, text="ni")
    use(form, "lost", pygame.K_TAB, "30", pygame.K_TAB, "cafè!", pygame.K_LEFT, pygame.K_BACKSPACE)
    use(form, "é", pygame.K_END, pygame.K_RETURN, composing, pygame.K_BACKSPACE, "你")
    assert form.answers == {"age": 30, "note": "café!\n你"}


def test_text_input_is_on_only_in_a_field(use, monkeypatch):
    switched = []
    monkeypatch.setattr(pygame.key, "start_text_input", lambda: switched.append("on"))
    monkeypatch.setattr(pygame.key, "stop_text_input", lambda: switched.append("off"))
    form = form_of(AGE, NOTE)
    age, note = (control.field for control in form.controls)
    use(form, note, age, "30")
    assert switched == ["on", "off", "on"]
    use(form, form.buttons[0])
    assert form.done
    assert switched[-1] == "off"


def test_a_long_consent_must_be_scrolled_through_but_can_be_declined_at_once(use):
    def consent():
        return Page(
            (1000, 640), Wording(), "Consent", "A paragraph.\n\n" * 20, ("disagree", "agree")
        )

    page = consent()
    use(page, page.buttons[1])
    assert not page.done
    use(page, pygame.K_PAGEDOWN, page.buttons[1])
    assert (page.done, page.accepted) == (True, True)
    page = consent()
    use(page, page.buttons[0])
    assert (page.done, page.accepted) == (True, False)
