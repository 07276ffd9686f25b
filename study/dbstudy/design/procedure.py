"""What a participant reads and is asked. The defaults are in defaults/."""

from collections.abc import Sequence
from typing import Self

from pydantic import Field, model_validator

from dbstudy.design.questions import Question
from dbstudy.design.section import Items, Section, Text

OTHER_TECHNIQUES = "other"
"""The key of the instructions for a technique that has none of its own."""

TEXTS = ("consent", "declined", "explanation", "task", "prompt", "training", "rest", "thanks")
QUESTIONNAIRES = ("demographics", "rating", "closing")


class Procedure(Section):
    """Texts are plain; a line break starts a new line and an empty line a new paragraph."""

    item: str = ""
    """The word for what a point shows, such as "digit"."""
    training_seconds: float = Field(gt=0, le=3600)
    break_seconds: float = Field(ge=0, le=3600)
    consent: Text
    declined: Text
    explanation: Text
    """Of distortion."""
    task: Text
    prompt: Text
    """Shown during a trial; use `prompt_for`."""
    training: Text
    rest: Text
    """Shown in the break between blocks."""
    thanks: Text
    instructions: dict[str, Text]
    """By technique. `Study.procedure` has an entry for each technique of the study."""
    titles: dict[str, Text]
    """By technique; use `Study.technique_title`."""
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

    def prompt_for(self, target: str) -> str:
        return self.prompt.replace("{target}", target)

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
        instructions = {name: fill(self.instructions.get(name, fallback)) for name in techniques}
        texts = {name: fill(getattr(self, name)) for name in TEXTS}
        questions = {name: tuple(map(ask, getattr(self, name))) for name in QUESTIONNAIRES}
        shown = {"item": item, "instructions": instructions, **texts, **questions}
        return self.model_copy(update=shown)
