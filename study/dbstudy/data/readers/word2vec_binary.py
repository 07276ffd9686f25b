"""word2vec's binary form: a line of sizes, then each word, a space and its 32-bit numbers."""

from pathlib import Path

import numpy as np

from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.readers.word_vectors import from_words, refuse_columns
from dbstudy.data.text import open_bytes
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> RawData:
    refuse_columns(path, options)
    with open_bytes(path) as file:
        rows, width = map(int, file.readline().split())
        check_size(str(path), rows, width, options.sample)
        content = file.read()
    damaged = UserError(
        f"{path} does not hold the {rows:,} word2vec vectors of {width:,} numbers that its first "
        "line promises. Copy or download it again."
    )
    if not 0 < rows * width * 4 < len(content):
        raise damaged
    words, values, start = [], np.empty((rows, width), dtype=np.float32), 0
    for row in range(rows):
        space = content.find(b" ", start)
        if space < 0 or space + 1 + 4 * width > len(content):
            raise damaged
        words.append(content[start:space].lstrip(b"\n").decode(errors="replace"))
        values[row] = np.frombuffer(content, "<f4", width, space + 1)
        start = space + 1 + 4 * width
    if content[start:].strip():
        raise damaged
    return from_words(path, words, values, [])
