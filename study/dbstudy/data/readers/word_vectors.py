"""Word vectors as text: GloVe, and word2vec and fastText with their first line of sizes."""

import re
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from dbstudy.data.annotation import Annotation
from dbstudy.data.limits import check_size
from dbstudy.data.options import COLUMN_OPTIONS, ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.row_ids import as_text
from dbstudy.data.tables.line_count import check_line_count
from dbstudy.data.tables.numerals import is_number
from dbstudy.data.text import read_text_with_notes
from dbstudy.data.wording import count, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Words

_BATCH_LINES = 20_000


def read(path: Path, options: ReadOptions) -> RawData:
    refuse_columns(path, options)
    check_line_count(path, options, has_quotes=False)
    text, notes = read_text_with_notes(path, options.encoding)
    # Only ASCII spaces separate: other kinds are words in some vocabularies.
    numbered = [
        (at, line) for at, raw in enumerate(text.split("\n"), 1) if (line := raw.strip(" \t"))
    ]
    del text
    sizes = re.fullmatch(r"(\d+)[ \t]+(\d+)", numbered[0][1]) if numbered else None
    numbered = numbered[1:] if sizes else numbered
    if not numbered or (sizes and int(sizes[1]) != len(numbered)):
        promised = f", but its first line promises {int(sizes[1]):,}" if sizes else ""
        raise UserError(
            f"{path} has {count(len(numbered), 'word')}{promised}. "
            "Copy or download it again, or correct that line."
        )
    widths = Counter(len(line.encode().split()) - 1 for _, line in numbered[:100])
    width = int(sizes[2]) if sizes else widths.most_common(1)[0][0]
    check_size(str(path), len(numbered), width, options.sample)
    words, values = [], np.empty((len(numbered), width), dtype=np.float32)
    for start in range(0, len(numbered), _BATCH_LINES):
        batch = numbered[start : start + _BATCH_LINES]
        found, values[start : start + len(batch)] = _parsed(path, batch, width)
        words += found
    raw = from_words(path, words, values, notes)
    raw.lines = np.array([at for at, _ in numbered])
    return raw


def refuse_columns(path: Path, options: ReadOptions) -> None:
    reason = f"{path} has a vector for each word, and no named columns"
    options.refuse(reason, *COLUMN_OPTIONS, "transpose")


def from_words(path: Path, words: list[str], values: NDArray[Any], notes: list[Words]) -> RawData:
    names = tuple(f"column {at}" for at in range(values.shape[1]))
    notes = [*notes, "Read as word vectors. IDs: the words."]
    raw = RawData(str(path), values, names, "word", as_text(words), notes=notes)
    raw.annotations["word"], raw.text_name = Annotation("text", raw.ids), "word"
    return raw


def _parsed(path: Path, batch: list[tuple[int, str]], width: int) -> tuple[list[str], NDArray[Any]]:
    lines = pa.array([line for _, line in batch], pa.large_string())
    # From the right, since a few of GloVe's words have spaces in them.
    cells = pc.ascii_split_whitespace(lines, max_splits=width, reverse=True)
    words = pc.list_element(cells, 0).to_pylist()
    has_spare_number = any(" " in word and _is_fraction(word.split(" ")[-1]) for word in words)
    if len(cells.values) == len(batch) * (width + 1) and not has_spare_number:
        with suppress(pa.ArrowInvalid):
            numbers = pc.list_slice(cells, 1).flatten().cast(pa.float32())
            return words, numbers.to_numpy().reshape(-1, width)
    if len(batch) > 1:  # One of the halves will name the line.
        _parsed(path, batch[: len(batch) // 2], width)
        return _parsed(path, batch[len(batch) // 2 :], width)
    raise UserError(
        f"{path}, line {batch[0][0]}: {quoted(batch[0][1])} is not a word and {width:,} numbers "
        "with decimal points, as the other lines are. Correct or remove it."
    )


def _is_fraction(token: str) -> bool:
    return "." in token and is_number(token)
