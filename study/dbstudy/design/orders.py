"""The order of the trials within a block."""

import hashlib

from dbstudy.design.forms import set_size
from dbstudy.design.squares import williams_rows
from dbstudy.design.study import Study


def trial_orders(study: Study, technique: int) -> list[list[int]]:
    """For each seat of a group, the order of the form's trials in this technique's block."""
    rows = williams_rows(study.trials_each // study.blocks)
    seats = study.participants // len(study.groups)
    if study.can_grow:
        size = set_size(study)
        orders = [rows[_open_ended_row(study, technique, use, size, rows)] for use in range(seats)]
    else:
        size, orders = seats, _orders_of_whole_cohort(rows, technique, seats)

    def lot(use: int) -> tuple[int, bytes]:
        return use // size, hashlib.sha256(f"{study.seed} {technique} {use}".encode()).digest()

    return [orders[use] for use in sorted(range(seats), key=lot)]


def _open_ended_row(
    study: Study, technique: int, use: int, size: int, rows: list[list[int]]
) -> int:
    """Positions are as even as they can be after every balanced set, whichever is the last.

    Each technique goes round and round a Latin square, and their starts are evenly spaced. An odd
    square alternates with its mirror image, but where a set ends all must be in the same one.
    """
    side = len(rows[0])
    lap = use // side
    is_cut = (lap * side) // size != (lap * side + side - 1) // size
    square = (lap if is_cut else lap + technique) % (len(rows) // side)
    return square * side + (technique * side // study.blocks + use) % side


def _orders_of_whole_cohort(rows: list[list[int]], technique: int, seats: int) -> list[list[int]]:
    """A technique gets whole Latin squares as far as they go.

    Its spare rows carry on where those of the technique before it ended, so positions are also
    even over all blocks.
    """
    side = len(rows[0])
    spare = seats % side
    whole = seats - spare
    orders = [rows[(technique * whole + row) % len(rows)] for row in range(whole)]
    return orders + [rows[(technique * spare + row) % side] for row in range(spare)]
