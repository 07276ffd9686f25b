"""Who does what, in which order, on which stimulus.

A *form* is the content of a block: for each condition, the controlled levels and a stimulus of its
own. Every technique is used equally often with every form, so all techniques face the very same
trials, and a participant takes a different form in each block.

Stored records refer to the schedule, so it uses integers and SHA-256 only, and must never change.
"""

import hashlib
import itertools
import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from dbstudy.design.squares import tours, williams_rows
from dbstudy.design.study import Study
from dbstudy.design.variables import ANY_SHAPE

TRAINING_DISTORTION = "pca"
STIMULUS_VARIABLES = ("distortion", "nontriviality", "clusters", "points")

Form = list[dict[str, Any]]
"""For each condition, the levels of all variables but the technique, and the stimulus."""


@dataclass(frozen=True, kw_only=True)
class ScheduledTrial:
    """`slot`, `trial` and `block` count from 1; `trial` runs on through the blocks."""

    slot: int
    trial: int
    block: int
    technique: str
    distortion: str
    inspection: str
    nontriviality: str
    clusters: int
    points: int
    stimulus: str


@dataclass(frozen=True, kw_only=True)
class StimulusSpec:
    """`points` is per cluster. With the non-triviality "any", every class may be the target."""

    name: str
    distortion: str
    nontriviality: str
    clusters: int
    points: int


def build_schedule(study: Study) -> list[ScheduledTrial]:
    """The main trials, by slot and then in the order of running."""
    forms = _forms(study)
    technique_orders = williams_rows(len(study.techniques))
    trial_orders = [
        _trial_orders(study, technique, len(forms[0])) for technique in range(len(study.techniques))
    ]
    trials = []
    for seat in range(study.participants):
        numbers = itertools.count(1)
        for block, technique in enumerate(technique_orders[seat % len(technique_orders)], 1):
            form = forms[(seat + technique) % len(forms)]
            trials += [
                ScheduledTrial(
                    slot=seat + 1,
                    trial=next(numbers),
                    block=block,
                    technique=study.techniques[technique],
                    **form[condition],
                )
                for condition in trial_orders[technique][seat]
            ]
    return trials


def stimulus_plan(study: Study) -> list[StimulusSpec]:
    """Every stimulus that the study shows: the main ones by name, then those for training."""
    main = {
        trial["stimulus"]: {variable: trial[variable] for variable in STIMULUS_VARIABLES}
        for form in _forms(study)
        for trial in form
    }
    training = StimulusSpec(
        name="",
        distortion=TRAINING_DISTORTION,
        nontriviality=ANY_SHAPE,
        clusters=study.stimuli.training_clusters,
        points=study.stimuli.training_points,
    )
    return [StimulusSpec(name=name, **main[name]) for name in sorted(main)] + [
        replace(training, name=name)
        for group in range(len(study.techniques))
        for name in _training_group(study, group)
    ]


def training_stimuli(study: Study, slot: int, block: int) -> list[str]:
    """New ones for each block; over the cohort, every technique is practised on the same."""
    orders = williams_rows(len(study.techniques))
    technique = orders[(slot - 1) % len(orders)][block - 1]
    return _training_group(study, (slot - 1 + technique) % len(study.techniques))


def _training_group(study: Study, group: int) -> list[str]:
    size = study.stimuli.training_per_block
    return [f"training-{group * size + number}" for number in range(1, size + 1)]


def _conditions(study: Study) -> list[dict[str, Any]]:
    """The first factor changes fastest, so each of its levels meets every tour."""
    names = [name for name in reversed(study.factors) if name != "technique"]
    crossed = itertools.product(*(study.factors[name] for name in names))
    return [dict(zip(names, levels, strict=True)) for levels in crossed]


def _forms(study: Study) -> list[Form]:
    """From form to form, each condition walks through one whole tour after another."""
    all_tours = tours([len(levels) for levels in study.controlled.values()])
    length = len(all_tours[0])
    conditions = _conditions(study)

    def controlled_levels(form: int, condition: int) -> dict[str, Any]:
        lap = condition // length
        tour = all_tours[(form // length + lap) % len(all_tours)]
        # Starting each lap one step on keeps levels from pairing up with a factor's in a block.
        combination = tour[(form + condition + lap) % length]
        picks = zip(study.controlled.items(), combination, strict=True)
        return {name: levels[pick] for (name, levels), pick in picks}

    forms = [
        [
            study.fixed | condition | controlled_levels(form, index)
            for index, condition in enumerate(conditions)
        ]
        for form in range(_form_count(study, length, len(all_tours)))
    ]
    _name_stimuli(forms)
    return forms


def _form_count(study: Study, tour_length: int, tour_count: int) -> int:
    """The fewest that the cohort can use equally often and that let a condition meet every tour."""
    step = math.lcm(len(study.techniques), tour_length)
    for count in range(step, study.participants, step):
        if study.participants % count == 0 and count >= tour_length * tour_count:
            return count
    return study.participants


def _name_stimuli(forms: list[Form]) -> None:
    made: Counter[str] = Counter()
    for trial in itertools.chain.from_iterable(forms):
        kind = "{distortion}-{nontriviality}-{clusters}x{points}".format(**trial)
        made[kind] += 1
        trial["stimulus"] = f"{kind}-{made[kind]}"


def _trial_orders(study: Study, technique: int, conditions: int) -> list[list[int]]:
    """For each participant, the order of the conditions in this technique's block.

    A technique gets whole Latin squares as far as they go. Its spare rows carry on where those of
    the technique before it ended, so positions are also even over all blocks.
    """
    rows = williams_rows(conditions)
    spare = study.participants % conditions
    whole = study.participants - spare
    orders = [rows[(technique * whole + row) % len(rows)] for row in range(whole)]
    orders += [rows[(technique * spare + row) % conditions] for row in range(spare)]

    def lot(row: int) -> bytes:
        return hashlib.sha256(f"{study.seed} {technique} {row}".encode()).digest()

    return [orders[row] for row in sorted(range(len(orders)), key=lot)]
