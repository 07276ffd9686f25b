"""What a block holds, and how many participants it takes to balance that.

A *form* is the content of a block: for each combination of the within-subject factors, the levels
of the controlled variables and a stimulus. Every technique is used equally often with every form,
and a participant takes a different form in each block.
"""

import math
from typing import Any, NamedTuple

from dbstudy.design.squares import tours, williams_rows
from dbstudy.design.study import Study


class Content(NamedTuple):
    """One trial of a form."""

    conditions: dict[str, Any]
    """Of the within-subject and the controlled variables, the technique apart."""
    identity: tuple[int, ...]
    """Equal for the trials that show the same stimulus. It also sorts them for numbering."""


def cohort_step(study: Study) -> int:
    """A cohort balances if its size is a multiple of this, which is one balanced set."""
    return set_size(study) * len(study.groups)


def set_size(study: Study) -> int:
    """How many participants of one group a balanced set holds."""
    orders = len(williams_rows(study.blocks))
    if study.stimuli.pool == "shared":
        return math.lcm(orders, _shared_forms(study) * _turns(study))
    return math.lcm(orders, len(_tours(study)[0]))


def block_content(study: Study, seat: int, technique: int) -> list[Content]:
    """`seat` counts from 0 within a group, and `technique` in the order of the study file."""
    if study.stimuli.pool == "shared":
        return _shared_content(study, seat, technique)
    if study.stimuli.pool == "fresh":
        size = set_size(study)
        form = seat - seat % size + (seat + technique) % size
        block: tuple[int, ...] = (seat, technique)
    else:
        form = (seat + technique) % _unrotated_forms(study)
        block = (form,)
    combinations = study.crossed(reversed(_block_factors(study)))
    controlled = _controlled_levels(study, form, len(combinations))
    return [
        Content(combination | controlled[index], (*block, index))
        for index, combination in enumerate(combinations)
    ]


def _shared_content(study: Study, seat: int, technique: int) -> list[Content]:
    """Each time a form comes round, its stimuli move on to the next combination they can take."""
    forms, turns, length = _shared_forms(study), _turns(study), len(_tours(study)[0])
    form, turn = (seat + technique) % forms, seat // forms
    rotating = _rotating_factors(study)
    others = [name for name in _block_factors(study) if name not in rotating]
    combinations = study.crossed([*others, *rotating])
    # Where one round of turns walks whole tours, each form can start on another tour.
    controlled = _controlled_levels(
        study, form * length if turns % length == 0 else form, len(combinations)
    )
    contents = []
    for index, combination in enumerate(combinations):
        stimulus = index - index % turns + (index + turn) % turns
        contents.append(Content(combination | controlled[stimulus], (form, stimulus)))
    return contents


def _controlled_levels(study: Study, form: int, count: int) -> list[dict[str, Any]]:
    """From form to form, each of `count` trials walks through one whole tour after another."""
    all_tours = _tours(study)
    length = len(all_tours[0])
    found = []
    for index in range(count):
        lap = index // length
        tour = all_tours[(form // length + lap) % len(all_tours)]
        # Starting each lap one step on keeps levels from pairing up with a factor's in a block.
        picks = zip(study.controlled.items(), tour[(form + index + lap) % length], strict=True)
        found.append({name: levels[pick] for (name, levels), pick in picks})
    return found


def _tours(study: Study) -> list[list[tuple[int, ...]]]:
    return tours([len(levels) for levels in study.controlled.values()])


def _block_factors(study: Study) -> list[str]:
    return [name for name in study.factors if name != "technique"]


def _rotating_factors(study: Study) -> list[str]:
    return [name for name in _block_factors(study) if name not in study.acting_on("stimulus")]


def _turns(study: Study) -> int:
    return math.prod(len(study.factors[name]) for name in _rotating_factors(study))


def _shared_forms(study: Study) -> int:
    length = len(_tours(study)[0])
    return study.blocks if _turns(study) % length == 0 else math.lcm(study.blocks, length)


def _unrotated_forms(study: Study) -> int:
    """The fewest that the cohort can use equally often and that let a trial meet every tour."""
    all_tours, seats = _tours(study), study.participants // len(study.groups)
    step = math.lcm(study.blocks, len(all_tours[0]))
    for count in range(step, seats, step):
        if seats % count == 0 and count >= len(all_tours[0]) * len(all_tours):
            return count
    return seats
