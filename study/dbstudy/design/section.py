"""What the tables of a study file have in common."""

from typing import Annotated, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

Item = TypeVar("Item")

Items = Annotated[tuple[Item, ...], Field(strict=False)]
"""A TOML list, kept as a tuple."""

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class Section(BaseModel):
    """Strict, so that `true` is never taken for 1 and a misspelt key is never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)
