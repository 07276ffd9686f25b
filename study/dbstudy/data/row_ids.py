"""What the rows of a source are called."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

POSITION_IDS = {"index": 0, "row": 1}
"""The headings under which rows are numbered, with the first number."""
FILE_IDS = "file"


@dataclass(frozen=True, eq=False)
class RowIds:
    source: str
    heading: str
    ids: NDArray[np.object_]

    @property
    def is_numbered(self) -> bool:
        """Whether the rows are known only by their position."""
        first = POSITION_IDS.get(self.heading)
        return first is not None and np.array_equal(self.ids, row_numbers(len(self.ids), first))


def row_numbers(rows: int, first: int = 0) -> NDArray[np.object_]:
    return as_text(range(first, first + rows))


def as_text(items: Iterable[object]) -> NDArray[np.object_]:
    return np.array(list(map(str, items)), dtype=object)
