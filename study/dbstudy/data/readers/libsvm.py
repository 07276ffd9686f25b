"""LIBSVM and SVMlight: a class, then index:value for each feature that is not zero."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.datasets import load_svmlight_file

from dbstudy.data.annotation import Annotation
from dbstudy.data.arrays import from_array
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.line_count import check_line_count
from dbstudy.data.text import read_text_with_notes
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> RawData:
    options.refuse(f"{path} has a point on each line", "transpose")
    check_line_count(path, options, has_quotes=False)
    text, notes = read_text_with_notes(path, options.encoding)
    lines = text.split("\n")
    try:
        matrix, targets = _parsed(lines)
    except (ValueError, OverflowError) as error:
        raise UserError(
            f"{path}, line {_first_bad_line(lines)}: not LIBSVM's form, such as `1 3:0.5 7:2` "
            f"({str(error)[:100]}). Correct the line."
        ) from None
    raw = from_array(str(path), matrix, options)
    if (targets == np.round(targets)).all():
        raw.labels = targets.astype(np.int64).astype(str)
    else:
        raw.annotations["target"] = Annotation("number", targets)
    role = "target" if raw.labels is None else "label"
    raw.notes[:0] = [*notes, f"Read as LIBSVM: the first number on each line is its {role}."]
    return raw


def _parsed(lines: list[str]) -> Any:
    return load_svmlight_file(io.BytesIO("\n".join(lines).encode()))


def _first_bad_line(lines: list[str]) -> int:
    good, bad = 0, len(lines)
    while bad - good > 1:
        middle = (good + bad) // 2
        try:
            _parsed(lines[good:middle])
            good = middle
        except (ValueError, OverflowError):
            bad = middle
    return bad
