"""Text for users that names options, which each front end spells in its own way.

    "Correct the file, or use " + Option("blanks", "drop") + "."

reads `--blanks drop` on the command line, `data.blanks = "drop"` for a study file, and
`blanks="drop"` in Python.
"""

import json
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

Spelling = Callable[["Option"], str | None]
"""Gives None for an option that the front end does not have."""


class _Joinable:
    def __add__(self, other: "Words") -> "Message":
        return Message(self, other)  # type: ignore[arg-type]

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)  # type: ignore[arg-type]

    def __format__(self, spec: str) -> str:
        raise TypeError("An f-string would lose the options. Join with +, or call spell().")


@dataclass(frozen=True)
class Option(_Joinable):
    """A choice of the user's, under its Python name, and perhaps a value to give it."""

    name: str
    value: object = None


class Message(_Joinable):
    def __init__(self, *parts: "Words") -> None:
        self.parts = parts

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (type(self), self.parts) == (type(other), other.parts)

    def __hash__(self) -> int:
        return hash(self.parts)

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self.parts!r}"


class Advice(Message):
    """Left out where the front end lacks one of its options."""


Words = str | Option | Message


def spell(words: Words, spelling: Spelling) -> str:
    if isinstance(words, str):
        return words
    if isinstance(words, Option):
        return spelling(words) or words.name.replace("_", " ")
    if isinstance(words, Advice) and not all(map(spelling, options_in(words))):
        return ""
    return "".join(spell(part, spelling) for part in words.parts)


def options_in(words: Words) -> list[Option]:
    if isinstance(words, Message):
        return [option for part in words.parts for option in options_in(part)]
    return [words] if isinstance(words, Option) else []


def joined(separator: str, items: Iterable[Words]) -> Message:
    return Message(*[part for item in items for part in (separator, item)][1:])


def as_flag(option: Option) -> str:
    """A value is quoted if need be, in a way that every common shell accepts."""
    flag = f"--{option.name.replace('_', '-')}"
    if option.value is None or option.value is True:
        return flag
    if option.value is False:
        return f"--no-{flag[2:]}"
    values = option.value if isinstance(option.value, tuple) else (option.value,)
    plain = r"[\w.,:=/\\+-]+"
    return " ".join([flag, *(v if re.fullmatch(plain, v) else f'"{v}"' for v in map(str, values))])


def as_keyword(option: Option) -> str:
    return f"{option.name}={'' if option.value is None else _literal(option.value, repr)}"


def as_key(table: str) -> Spelling:
    """As a key under `[table]` in a study file."""

    def spelling(option: Option) -> str:
        value = "" if option.value is None else f" = {_literal(option.value, json.dumps)}"
        return f"{table}.{option.name}{value}"

    return spelling


def only(names: Collection[str], spelling: Spelling) -> Spelling:
    """For a front end that has just these options."""
    return lambda option: spelling(option) if option.name in names else None


def command_line(*words: str | Option) -> str:
    """A command to suggest, such as `dbstudy status --study pilot`. It reads alike everywhere."""
    return f"`dbstudy {spell(joined(' ', words), as_flag)}`"


def _literal(value: object, write: Callable[[object], str]) -> str:
    if isinstance(value, bool | int | float | tuple):
        return write(value)
    return json.dumps(str(value), ensure_ascii=False)
