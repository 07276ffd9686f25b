"""The one error that users are meant to see."""

from collections.abc import Iterator
from contextlib import contextmanager

from dbstudy.messages import Message, Option, Spelling, Words, as_keyword, spell


class UserError(Exception):
    """Bad input or a bad set-up. The message names the file, the place and the remedy.

    Attributes:
        option: The name of the option whose value is at fault, if one is.

    Example:
        >>> try:
        ...     dbstudy.brush([[1.0], [2.0]])
        ... except UserError as error:
        ...     print(error)
    """

    def __init__(self, *args: object, option: str | None = None) -> None:
        words = args[0] if len(args) == 1 and isinstance(args[0], Message | Option) else None
        super().__init__(*(args if words is None else [spell(words, as_keyword)]))
        self.words: Words = str(self) if words is None else words
        self.option = option


@contextmanager
def spelled(spelling: Spelling) -> Iterator[None]:
    """Let errors raised inside name their options as one front end does."""
    try:
        yield
    except UserError as error:
        error.words = spell(error.words, spelling)
        error.args = (error.words,)
        raise
