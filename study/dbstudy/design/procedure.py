"""What a participant reads and is asked. The defaults are in defaults/."""

from collections.abc import Sequence
from typing import Self

from pydantic import Field, model_validator

from dbstudy.design.questions import Question
from dbstudy.design.section import Items, Section, Text
from dbstudy.design.words import Wording

OTHER_TECHNIQUES = "other"
"""The key of the instructions for a technique that has none of its own."""

TEXTS = (
    *("consent", "declined", "explanation", "task", "prompt", "marked_task", "marked_prompt"),
    *("glyph_note", "no_eraser", "training", "rest", "thanks"),
)
QUESTIONNAIRES = ("demographics", "rating", "closing")


class Procedure(Section):
    """Texts are plain; a line break starts a new line and an empty line a new paragraph."""

    item: str = ""
    """The word for what a point shows, such as "digit"."""
    translated: bool = False
    """Whether it is a mistake to leave a text in English."""
    training_seconds: float = Field(gt=0, le=3600)
    break_seconds: float = Field(ge=0, le=3600)
    consent: Text
    declined: Text
    explanation: Text
    """Of distortion."""
    task: Text
    prompt: Text
    """Shown during a trial; use `prompt_for`."""
    marked_task: Text
    marked_prompt: Text
    """These two stand in for `task` and `prompt` where a few points are marked."""
    glyph_note: str = ""
    """Put before `task` where points are drawn as glyphs."""
    no_eraser: str = ""
    """Added to the instructions of a technique that cannot erase."""
    training: Text
    rest: Text
    """Shown in the break between blocks."""
    thanks: Text
    instructions: dict[str, Text]
    """By technique or variant; use `lesson_for`. `Study.procedure` has every technique's."""
    titles: dict[str, Text]
    """By technique; use `Study.technique_title`."""
    classes: dict[str, Text] = Field(default_factory=dict)
    """What participants see a class called, by its name in the data."""
    words: dict[str, Text] = Field(default_factory=dict)
    """Use `wording`."""
    demographics: Items[Question]
    rating: Items[Question]
    """Asked after each block."""
    closing: Items[Question]

    @model_validator(mode="after")
    def _question_keys_differ(self) -> Self:
        keys = [question.key for name in QUESTIONNAIRES for question in getattr(self, name)]
        if doubled := [key for key in keys if keys.count(key) > 1]:
            raise ValueError(f'two questions have the key "{doubled[0]}". Rename one of them.')
        return self

    @property
    def wording(self) -> Wording:
        return Wording(self.words, self.item)

    def prompt_for(self, target: str, *, marked: bool = False) -> str:
        if marked:
            return self.marked_prompt
        return self.prompt.replace("{target}", self.classes.get(target, target))

    def worded_for(self, techniques: Sequence[str], usual_item: str) -> Self:
        """The procedure as shown: {item} filled in, and nothing left to look up by technique."""
        item = self.item or usual_item

        def fill(text: str) -> str:
            return text.replace("{item}", item)

        def ask(question: Question) -> Question:
            options = techniques if question.kind == "technique" else question.options
            return question.model_copy(
                update={"text": fill(question.text), "options": tuple(options)}
            )

        fallback = self.instructions[OTHER_TECHNIQUES]
        instructions = {
            key: fill(text)
            for key, text in (dict.fromkeys(techniques, fallback) | self.instructions).items()
            if split_variant(key)[0] in techniques
        }
        texts = {name: fill(getattr(self, name)) for name in TEXTS}
        questions = {name: tuple(map(ask, getattr(self, name))) for name in QUESTIONNAIRES}
        shown = {"item": item, "instructions": instructions, **texts, **questions}
        return self.model_copy(update=shown)


def split_variant(key: str) -> tuple[str, dict[str, str]]:
    """The technique and the levels in a key such as "distortion_aware, relocation = paced"."""
    technique, *parts = key.split(",")
    levels = (part.partition("=") for part in parts)
    return technique.strip(), {name.strip(): level.strip() for name, _, level in levels}
