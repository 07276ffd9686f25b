"""JSON: rows of numbers, or an object of named arrays."""

import json
from pathlib import Path

from dbstudy.data.arrays import from_parts
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.text import read_text_with_notes
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> RawData:
    text, notes = read_text_with_notes(path, options.encoding)
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        raise UserError(
            f"{path}, line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}). "
            "Correct it or export it again."
        ) from None
    except (RecursionError, ValueError):
        raise UserError(f"{path} is not JSON that can be read. Export it again.") from None
    raw = from_parts(str(path), content if isinstance(content, dict) else {"hd": content}, options)
    raw.notes[:0] = notes
    return raw
