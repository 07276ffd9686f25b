"""A question to the participant."""

import re
from typing import Literal, Self

from pydantic import field_validator, model_validator

from dbstudy.design.section import Items, Section, Text

Kind = Literal["choice", "scale", "number", "text", "technique"]

LONGEST_SCALE = 11
KEYS_OF_KIND = {
    "choice": {"options"},
    "scale": {"minimum", "maximum", "low_label", "high_label"},
    "number": {"minimum", "maximum"},
    "text": set(),
    "technique": set(),
}


class Question(Section):
    key: str
    """Names the answer in records and tables."""
    kind: Kind
    text: Text
    required: bool = True
    options: Items[Text] = ()
    """For the kind `technique`, `Study.procedure` puts the study's level names here."""
    minimum: int | None = None
    maximum: int | None = None
    low_label: str = ""
    high_label: str = ""

    @field_validator("key")
    @classmethod
    def _key_suits_a_column(cls, key: str) -> str:
        if not re.fullmatch(r"[a-z][a-z0-9_]*", key):
            raise ValueError(
                "it names a column of the answers. Use lower-case letters, digits and _, "
                'starting with a letter, such as "screen_hours".'
            )
        return key

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        common = {"key", "kind", "text", "required"}
        if stray := sorted(self.model_fields_set - common - KEYS_OF_KIND[self.kind]):
            raise ValueError(
                f"a {self.kind} question takes no {' or '.join(stray)}. "
                "Remove that, or change the kind."
            )
        return self

    @model_validator(mode="after")
    def _can_be_answered(self) -> Self:
        if self.kind == "choice" and not 2 <= len(set(self.options)) == len(self.options):
            raise ValueError(
                "a choice needs two or more options, all different, "
                'such as options = ["Yes", "No"].'
            )
        if self.minimum is None or self.maximum is None:
            if self.kind == "scale":
                raise ValueError("a scale needs both ends, such as minimum = 1 and maximum = 7.")
        elif self.minimum >= self.maximum:
            raise ValueError(f"set maximum above minimum ({self.minimum}).")
        elif self.kind == "scale" and self.maximum - self.minimum >= LONGEST_SCALE:
            raise ValueError(
                f'a scale has at most {LONGEST_SCALE} steps. Shorten it, or use kind = "number".'
            )
        return self
