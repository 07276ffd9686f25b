from collections import Counter
from itertools import pairwise, permutations, product

import pytest

from dbstudy.design.squares import balanced_multiple, tours, williams_rows


@pytest.mark.parametrize("size", range(1, 13))
def test_williams_rows_balance_position_and_carry_over(size):
    rows = williams_rows(size)
    repeats = 2 if size % 2 and size > 1 else 1
    assert len(rows) == size * repeats
    assert all(sorted(row) == list(range(size)) for row in rows)
    places = Counter(place for row in rows for place in enumerate(row))
    assert places == dict.fromkeys(product(range(size), repeat=2), repeats)
    pairs = Counter(pair for row in rows for pair in pairwise(row))
    assert pairs == dict.fromkeys(permutations(range(size), 2), repeats)


def test_four_items_give_the_textbook_square():
    assert williams_rows(4) == [[0, 1, 3, 2], [1, 2, 0, 3], [2, 3, 1, 0], [3, 0, 2, 1]]


@pytest.mark.parametrize(
    ("counts", "combinations"),
    [((), 1), ((4,), 4), ((2, 3), 6), ((4, 2), 8), ((3, 3, 2), 18), ((2, 2, 2), 4), ((3, 3, 3), 9)],
)
def test_tours_share_out_the_combinations_and_hold_each_level_equally(counts, combinations):
    found = tours(counts)
    visited = [combination for tour in found for combination in tour]
    assert len(visited) == len(set(visited)) == combinations
    for tour, (variable, count) in product(found, enumerate(counts)):
        levels = Counter(combination[variable] for combination in tour)
        assert levels == dict.fromkeys(range(count), len(found[0]) / count)


@pytest.mark.parametrize(
    ("techniques", "counts", "step"),
    [(4, (3, 3, 3), 12), (4, (), 4), (3, (), 6), (5, (2, 2), 10), (5, (3,), 30), (2, (2, 2, 2), 4)],
)
def test_balanced_multiple(techniques, counts, step):
    assert balanced_multiple(techniques, counts) == step
