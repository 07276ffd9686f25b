"""Latin squares, as plain functions on indices."""

import itertools
import math
from collections.abc import Sequence

Combination = tuple[int, ...]


def williams_rows(size: int) -> list[list[int]]:
    """Orders in which each item takes each position, and follows each other, equally often.

    An even size gives one Latin square; an odd size gives one, followed by its mirror image.
    Williams (1949), Australian Journal of Scientific Research A 2(2), 149-168.
    """
    first = [(step + 1) // 2 if step % 2 else -step // 2 for step in range(size)]
    rows = [[(item + shift) % size for item in first] for shift in range(size)]
    return rows if size % 2 == 0 or size == 1 else rows + [row[::-1] for row in rows]


def forms_latin_square(level_counts: Sequence[int]) -> bool:
    """Three variables with equally many levels need not be crossed in full."""
    return len(level_counts) == 3 and len(set(level_counts)) == 1


def tours(level_counts: Sequence[int]) -> list[list[Combination]]:
    """The combinations of levels to use, split into tours of one length.

    A tour holds each level of each variable equally often.
    """
    combinations = list(itertools.product(*map(range, level_counts)))
    if forms_latin_square(level_counts):
        size = level_counts[0]
        if size % 2 == 0:
            # A cyclic square of even size has no transversal, so it cannot be split.
            return [[(a, b, c) for a, b, c in combinations if (a + b + c) % size == 0]]
        combinations = [(a, b, c) for a, b, c in combinations if (a - 2 * b + c) % size == 0]
    length = math.lcm(*level_counts)
    found: list[list[Combination]] = []
    visited: set[Combination] = set()
    for start in combinations:
        if start not in visited:
            found.append([_advance(start, step, level_counts) for step in range(length)])
            visited.update(found[-1])
    return found


def _advance(start: Combination, step: int, level_counts: Sequence[int]) -> Combination:
    return tuple((level + step) % count for level, count in zip(start, level_counts, strict=True))


def balanced_multiple(techniques: int, level_counts: Sequence[int]) -> int:
    """A cohort balances if its size is a multiple of this."""
    return math.lcm(len(williams_rows(techniques)), len(tours(level_counts)[0]))
