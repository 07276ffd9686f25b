"""Telling a text file's format from its first lines."""

import re
from collections import Counter

from dbstudy.data.tables.numerals import is_number, is_word
from dbstudy.data.tables.separators import first_rows
from dbstudy.data.tables.vector_cells import is_vector_cell

is_json = re.compile(r'\s*(\{\s*"|\[\s*[\[{])').match
is_matrix_market = re.compile(r"\s*%%MatrixMarket", re.I).match
is_libsvm = re.compile(
    r"\s*(#.*\n\s*)*([+-]?[\d.]+\s*\n\s*)*[+-]?[\d.,]+([ \t]+(qid|\d+):[+-]?[\d.e+-]+){2}"
).match

_JUDGED_LINES = 40
_SHORTEST_VECTOR = 8


def is_word_vectors(text: str) -> bool:
    """Each line has a new word and then fractions. A line of two sizes may come first."""
    lines = [line.split() for line in text.split("\n")[:-1] if line.strip()][:_JUDGED_LINES]
    if len(lines) < 2:
        return False
    first, second = lines[:2]
    if len(first) == 2 and all(map(str.isdecimal, first)):
        return len(second) == int(first[1]) + 1 > 2 and _are_fractions(second[1:])
    words = [line[0] for line in lines]
    is_long = len(first) > _SHORTEST_VECTOR and not any(cell[-1] in ",;" for cell in first[1:])
    are_words = len(set(words)) > len(words) / 2 < sum(not is_number(word) for word in words)
    return is_long and are_words and _are_fractions(first[1:])


def _are_fractions(cells: list[str]) -> bool:
    return all(map(is_number, cells)) and sum("." in cell for cell in cells) > len(cells) / 2


def is_table(text: str, is_expected: bool) -> bool:
    """Whether the lines split into equally many cells, with columns of numbers among them.

    Where the file's name suggests a table, titles and footers are allowed, and one such column.
    """
    rows, separator = first_rows(text)
    if len(rows) < 2:
        return is_expected
    width, even = Counter(map(len, rows)).most_common(1)[0]
    if even < (len(rows) / 2 if is_expected else len(rows)):
        return False
    body = [row for row in rows if len(row) == width][even // 3 or 1 :]
    numeric = sum(map(_holds_numbers, zip(*body, strict=True)))
    # Words between spaces are more likely a log or a program than cells.
    return numeric >= max(1 if is_expected else 2, width / 2 if separator == " " else 0)


def _holds_numbers(cells: tuple[str, ...]) -> bool:
    numbers = sum(is_number(cell) or is_vector_cell(cell) for cell in cells)
    return numbers > sum(is_word(cell) and not is_vector_cell(cell) for cell in cells)
