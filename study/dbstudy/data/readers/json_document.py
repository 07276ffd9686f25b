"""JSON and JSON Lines: records, columns, rows of numbers, or named arrays."""

import json
import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from dbstudy.data.limits import check_size
from dbstudy.data.named_arrays import KEYS, from_named_arrays
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.grid import composed
from dbstudy.data.tables.json_lines import read_large_json_lines
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import arrow_cells, table_from_columns
from dbstudy.data.text import read_text_with_notes
from dbstudy.data.wording import quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option

_NEXT_VALUE = re.compile(r"[^\s,]").search
_MODEL_WIDTHS = (300, *range(64, 4097, 64))
_FEWEST_KEYS, _SHORTEST_EMBEDDING = 5, 16
_IS_AXIS_NAME = re.compile(r"(?i)(emb\w*|dim|pc|[a-z]|feature|col|column)[\W_]*\d+").fullmatch


def read(path: Path, options: ReadOptions) -> RawData | Table:
    quick = None if options.as_released else read_large_json_lines(path, options)
    found = quick or _read_any(path, options)
    if isinstance(found, Table):
        for column in filter(found.is_text, found.columns):
            found.cells[column] = composed(found.cells[column])
    return found


def _read_any(path: Path, options: ReadOptions) -> RawData | Table:
    text, notes = read_text_with_notes(path, options.encoding)
    values, lines = _values(path, text)
    del text
    found = _interpreted(str(path), values[0] if len(values) == 1 else values, options)
    if isinstance(found, RawData):
        found.notes[:0] = notes
        return found
    found.layout_notes[:0] = notes
    if len(values) > 1:
        found.lines, found.unit = np.array(lines), "line"
    return found


def _values(path: Path, text: str) -> tuple[list[Any], list[int]]:
    """One value, or several in a row as in JSON Lines, with the line on which each starts."""
    decoder, values, lines = json.JSONDecoder(), [], []
    end, counted, line = 0, 0, 1
    try:
        while start := _NEXT_VALUE(text, end):
            line += text.count("\n", counted, start.start())
            counted = start.start()
            value, end = decoder.raw_decode(text, counted)
            values.append(value)
            lines.append(line)
    except json.JSONDecodeError as error:
        raise UserError(
            f"{path}, line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}). "
            "Correct it or export it again."
        ) from None
    except (RecursionError, ValueError):
        raise UserError(f"{path} is not JSON that can be read. Export it again.") from None
    if not values:
        raise UserError(f"{path} is empty. Check that it was saved or exported in full.")
    return values, lines


def _interpreted(name: str, content: Any, options: ReadOptions) -> RawData | Table:
    if not isinstance(content, dict):
        if _are_records(content) and not options.as_released:
            return _from_records(name, content)
        return from_named_arrays(name, {"hd": content}, options)
    if options.as_released:
        return from_named_arrays(name, content, options)
    if _is_split(content):
        return _from_records(
            name,
            [
                {"index": index, **dict(zip(map(str, content["columns"]), row, strict=True))}
                for index, row in zip(
                    content.get("index") or range(len(content["data"])),
                    content["data"],
                    strict=True,
                )
            ],
        )
    if any(
        key.strip().lower() in (*KEYS["data"], "images") and _are(list, value)
        for key, value in content.items()
    ):
        return from_named_arrays(name, content, options)
    if len(records := [key for key, value in content.items() if _are_records(value)]) == 1:
        table = _from_records(name, content[records[0]])
        table.layout_notes.append(f"Read the records under {quoted(records[0])}.")
        return table
    parts = list(content.values())
    if _are(dict, parts) or (_are(list, parts) and parts[0] and len(set(map(len, parts))) == 1):
        return _from_keyed(name, content)
    return from_named_arrays(name, content, options)


def _are(kind: type, items: Any) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(each, kind) for each in items)


def _are_records(items: Any) -> bool:
    return isinstance(items, list) and bool(items) and isinstance(items[0], dict)


def _is_split(content: dict[str, Any]) -> bool:
    """As pandas writes with orient="split"."""
    rows, columns = content.get("data"), content.get("columns")
    if not isinstance(rows, list) or not isinstance(columns, list) or not _are(list, rows):
        return False
    index = content.get("index") or rows
    return (
        set(map(len, rows)) == {len(columns)}
        and isinstance(index, list)
        and len(index) == len(rows)
    )


def _from_records(name: str, records: list[Any]) -> Table:
    for number, record in enumerate(records, start=1):
        if not isinstance(record, dict):
            raise UserError(
                f"{name}: record {number:,} is {quoted(json.dumps(record))}, and not an object in "
                "braces like the first. Correct or remove it."
            )
    keys = dict.fromkeys(key for record in records for key in record)
    check_size(name, 1, len(keys), None)
    table = table_from_columns(
        name, [(key, arrow_cells([each.get(key) for each in records])) for key in keys]
    )
    table.unit = "record"
    return table


def _from_keyed(name: str, content: dict[str, Any]) -> Table:
    """The keys name either the columns or the rows, and nothing in JSON says which."""
    parts = list(content.values())
    rows = [list(part.values()) if isinstance(part, dict) else part for part in parts]
    if _keys_name_rows(rows) or _are_embeddings(list(content), parts):
        table = _from_records(
            name,
            [
                {"key": key, **(part if isinstance(part, dict) else {"vector": part})}
                for key, part in content.items()
            ],
        )
        table.layout_notes.append(
            "Each key of the outer object is a row"
            + Advice(". If each is a feature, use ", Option("transpose", True))
            + "."
        )
        return table
    if isinstance(parts[0], dict):
        index = list(dict.fromkeys(key for part in parts for key in part))
        content = {"index": index} | {
            key: [part.get(at) for at in index] for key, part in content.items()
        }
    table = table_from_columns(name, [(key, arrow_cells(cells)) for key, cells in content.items()])
    table.layout_notes.append(
        "Each key of the outer object is a column"
        + Advice(". If each is a point, use ", Option("transpose", True))
        + "."
    )
    return table


def _keys_name_rows(parts: list[list[Any]]) -> bool:
    """A column holds one kind of value. With numbers alone, a table is taller than it is wide."""

    def is_mixed(values: Any) -> bool:
        return (
            len({float if type(each) is int else type(each) for each in values} - {type(None)}) > 1
        )

    if any(is_mixed(part[:1] + other[:1]) for part, other in pairwise(parts)):
        return False
    return all(map(is_mixed, parts)) or len(parts) > len(parts[0])


def _are_embeddings(keys: list[str], parts: list[Any]) -> bool:
    """Lists of unit length, or several of a model's width with much the same spread about 0."""
    is_numeric = all(
        isinstance(part, list) and set(map(type, part)) in ({float}, {int, float}) for part in parts
    )
    if not is_numeric or len(parts[0]) < _SHORTEST_EMBEDDING:
        return False
    vectors = np.array(parts, dtype=float)
    if np.allclose(np.linalg.norm(vectors, axis=1), 1, atol=0.01):
        return True
    spreads = vectors.std(axis=1)
    is_standardised = np.allclose(vectors.mean(axis=1), 0, atol=1e-3 * spreads.min())
    return bool(
        len(keys) >= _FEWEST_KEYS
        and vectors.shape[1] in _MODEL_WIDTHS
        and (vectors.min(axis=1) < 0).all()
        and spreads.max() < 4 * spreads.min()
        and not is_standardised
        and not all(map(_IS_AXIS_NAME, keys))
    )
