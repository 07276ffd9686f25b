"""Vectors written into a cell as text, such as [0.1, 0.2], by Python, NumPy or a database."""

import re

import pyarrow as pa
import pyarrow.compute as pc

_NUMBER = r"[+-−]?(\d+[.,]?\d*|\.\d+)([eE][+-]?\d+)?|nan|NaN"
_ITEM = rf"((np\.float\d+\()?({_NUMBER})\)?)"
_BRACKETED = rf"(array|tensor|c)?[\[({{]+\s*{_ITEM}[,;\s]+{_ITEM}([,;\s]|[\])}}])"
# Without brackets, only a long run of fractions is sure to be a vector.
_BARE = r"([+-]?\d*\.\d+([eE][+-]?\d+)?[,;|\s]+){7}|(\d{1,3} ){63}"
_STARTS_VECTOR = re.compile(f"{_BRACKETED}|{_BARE}").match
_WRAPPING = r"^(array|tensor|c)?[\[({\s]+|[\])}\s,;]*(, \w+=.*)?$"


def is_vector_cell(cell: str) -> bool:
    return bool(_STARTS_VECTOR(cell[:400]))


def split_cells(cells: pa.Array, example: str) -> pa.Array:
    """Each cell as a list of numerals. `example` shows what stands between two of them."""
    if "np." in example:
        cells = pc.replace_substring_regex(cells, r"np\.float\d+\(([^)]*)\)", r"\1")
    if example[0].isalpha():
        cells = pc.replace_substring_regex(cells, _WRAPPING, "")
    cells = pc.utf8_trim(cells, "[](){},; \t\n")
    if "−" in example:
        cells = pc.replace_substring(cells, "−", "-")
    # A comma between digits is a decimal mark if something else separates the numbers.
    if re.search(r"\d,\d", example) and "." not in example and re.search(r"\d[,;]?\s|;", example):
        cells = pc.replace_substring_regex(cells, r"(\d),(\d)", r"\1.\2")
    cells = pc.if_else(pc.equal(cells, ""), None, cells)
    for mark in "|;,":
        if mark in example and pc.any(pc.match_substring(cells, mark)).as_py():
            return pc.split_pattern(cells, mark)
    return pc.utf8_split_whitespace(cells)
