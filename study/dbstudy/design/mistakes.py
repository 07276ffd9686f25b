"""The complaints of tomllib and pydantic, reworded as a key and a fix."""

import json
import re
import tomllib
from typing import Any, NamedTuple, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from dbstudy.design.defaults import VERSION
from dbstudy.design.spelling import closest, offer
from dbstudy.errors import UserError

Location = tuple[int | str, ...]

_WANTED = {
    "int_type": "a whole number, without quotes",
    "float_type": "a number, without quotes",
    "finite_number": "a finite number",
    "bool_type": "true or false, without quotes",
    "string_type": "text in double quotes",
    "string_too_short": "some text",
    "greater_than": "a number above {gt:g}",
    "greater_than_equal": "a number of at least {ge:g}",
    "less_than": "a number below {lt:.10g}",
    "less_than_equal": "a number of at most {le:g}",
}
_EXAMPLES = {
    "version": f"version = {VERSION}",
    "participants": "participants = 12",
    "source": 'source = "cells.csv"',
    "key": 'key = "age"',
    "kind": 'kind = "text"',
    "text": 'text = "How was it?"',
}
# What gives a fault away in its line, and the fix. The first that matches is taken.
_SYNTAX_REMEDIES = (
    (r"^\{\\rtf", "Save the file as plain text. In TextEdit, choose Format > Make Plain Text."),
    ("[“”‘’„]", 'Put straight quotes (") around text, not curly ones.'),
    (r"\\[^\"]", "Write paths with forward slashes, and a backslash in a text as two."),
    (r'^[^"]*([^\S \t]|\u200b)', "It has a special space, as pasted text can. Type it afresh."),
    (r"= *\d+,\d", "Write a number as 0.8 or 1000, and a list in brackets as [100, 150]."),
    (r'= *"[^"]*"[^"#]+"', 'Within a text, write a double quote as \\".'),
    ("", 'Write key = "text", key = 1.5, key = true or key = ["a", "b"], '
     "and check that the lines above close their quotes and brackets."),
)  # fmt: skip


class Mistake(NamedTuple):
    key: str
    remedy: str


def refusal(file: str, mistakes: list[Mistake]) -> UserError:
    lines = [f"{key}: {remedy}" for key, remedy in mistakes]
    if len(lines) == 1:
        return UserError(f"{file}: {lines[0]}")
    return UserError("\n  ".join([f"{file} has {len(lines)} mistakes:", *lines]))


def syntax_refusal(file: str, text: str, error: tomllib.TOMLDecodeError) -> UserError:
    place = re.search(r"at line (\d+)", str(error))
    if place is None:
        return UserError(f"{file} is not valid TOML: {error}. Close the last quote or bracket.")
    line = text.split("\n")[int(place[1]) - 1].strip(" \t")
    if re.search("overwrite|twice|redefine|immutable", str(error)):
        remedy = "This is already set further up. Keep only one of the two."
    else:
        remedy = next(fix for sign, fix in _SYNTAX_REMEDIES if re.search(sign, line))
    return UserError(f"{file} is not valid TOML: {error}:\n  {line[:120]}\n{remedy}")


def schema_mistakes(error: ValidationError, schema: type[BaseModel]) -> list[Mistake]:
    details = error.errors()
    # A misspelt key is also a missing one; one message is enough.
    misspelt = {
        (*place[:-1], closest(str(place[-1]), _keys_at(schema, place[:-1])))
        for place in (detail["loc"] for detail in details if detail["type"] == "extra_forbidden")
    }
    return [
        Mistake(_key_name(detail["loc"]), _remedy(detail, schema))
        for detail in details
        if not (detail["type"] == "missing" and detail["loc"] in misspelt)
    ]


def _remedy(detail: ErrorDetails, schema: type[BaseModel]) -> str:
    kind, place, context = detail["type"], detail["loc"], detail.get("ctx", {})
    if kind == "extra_forbidden":
        return _unknown_key(place, schema)
    if kind == "missing":
        return f"this is missing. Add it, such as {_EXAMPLES[str(place[-1])]}."
    if kind == "value_error":
        return str(context["error"])
    given = _as_written(detail["input"])
    if isinstance(detail["input"], list) and place[0] in ("fixed", "brushing"):
        return f"give one value, not the list {given}. To compare several, move it under [factors]."
    if kind == "literal_error":
        choices = re.findall(r"'(\w+)'", context["expected"])
        return f"{given} is unknown. {offer(str(detail['input']), choices)}"
    if kind == "tuple_type" and isinstance(detail["input"], dict):
        return f"start each entry with double brackets: [[{_key_name(place)}]]."
    if kind == "tuple_type":
        return f"give a list in square brackets, such as [{given}]."
    if kind in ("model_type", "dict_type"):
        return f"give a table of keys, not {given}. `dbstudy init NAME` writes an example."
    if kind in _WANTED:
        return f"give {_WANTED[kind].format(**context)}, not {given}."
    return f"{detail['msg']}, not {given}."


def _unknown_key(place: Location, schema: type[BaseModel]) -> str:
    key, keys = str(place[-1]), _keys_at(schema, place[:-1])
    tables: list[Location] = [(), *((name,) for name in schema.model_fields)]
    homes = [table for table in tables if key in _keys_at(schema, table)]
    if not homes:
        return f"there is no such key. {offer(key, keys)}"
    wheres = [
        f"under [{_key_name(home)}]" if home else "to the top, above the first [table]"
        for home in homes
    ]
    return f"this key does not belong here. Move it {' or '.join(wheres)}."


def _keys_at(schema: type[BaseModel], place: Location) -> list[str]:
    model: Any = schema
    for step in place:
        if isinstance(step, int) or get_origin(model) is dict:
            model = get_args(model)[0 if isinstance(step, int) else 1]
        else:
            model = model.model_fields[step].annotation
    is_table = isinstance(model, type) and not get_args(model) and issubclass(model, BaseModel)
    return list(model.model_fields) if is_table else []


def _key_name(place: Location) -> str:
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in place)
    return "".join(steps).removeprefix(".")


def _as_written(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else f"{text[:57]}..."
