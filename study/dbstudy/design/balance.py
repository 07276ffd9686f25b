"""Which balance properties a schedule breaks.

This only counts, and shares no logic with the code that makes schedules. Where a count does not
divide evenly, it demands the best that is attainable: counts that differ by one.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from dbstudy.design.schedule import ScheduledTrial
from dbstudy.design.study import Study

Trials = Sequence[ScheduledTrial]
Key = tuple[Any, ...]
Check = Callable[[Study, Trials], Iterator[str]]


class Property(NamedTuple):
    name: str
    promise: str
    breaches: Check


def check_schedule(study: Study, trials: Trials) -> list[str]:
    """For each broken property, its name and the first breach. Empty if all of them hold."""
    trials = sorted(trials, key=lambda trial: (trial.slot, trial.trial))
    found = ((rule.name, next(rule.breaches(study, trials), None)) for rule in properties_of(study))
    return [f"{name}: {breach}" for name, breach in found if breach]


def properties_of(study: Study) -> list[Property]:
    """Those that apply to this design."""
    ordered, controlled = "technique" in study.factors, bool(study.controlled)
    pool = study.stimuli.pool
    rules: list[tuple[bool, str, str, Check]] = [
        (True, "completeness", "each participant does each combination once", _completeness),
        (bool(study.between), "groups", "each is in one group, and all are equal", _groups),
        (True, "blocks", "a technique's trials form one block", _blocks),
        (
            ordered,
            "technique position",
            "techniques take each position equally often",
            _in_each_group(_technique_position),
        ),
        (
            ordered,
            "carry-over",
            "techniques directly follow each other equally often",
            _in_each_group(_carry_over),
        ),
        (
            True,
            "condition position",
            "conditions take each position in a block evenly",
            _in_each_group(_trial_position),
        ),
        (
            bool(_square_size(study)),
            "Latin square",
            "the controlled variables form one",
            _latin_square,
        ),
        (
            controlled,
            "block combinations",
            "blocks use controlled combinations evenly",
            _block_combinations,
        ),
        (controlled, "block levels", "blocks use controlled levels evenly", _block_levels),
        (controlled, "cell levels", "cells have each controlled level equally often", _cell_levels),
        (True, "no repeats", "nobody sees a stimulus twice", _no_repeats),
        (True, "stimulus kind", "a stimulus always stands for the same levels", _stimulus_kind),
        (pool == "fresh", "fresh stimuli", "each stimulus serves one trial", _fresh_stimuli),
        (pool == "shared", "rotation", "a stimulus meets all that it can equally often", _rotation),
        (pool is None, "fairness", "all techniques meet each stimulus equally often", _fairness),
    ]
    return [Property(name, promise, check) for applies, name, promise, check in rules if applies]


def _in_each_group(check: Check) -> Check:
    def breaches(study: Study, trials: Trials) -> Iterator[str]:
        for group, own in _grouped(trials, *study.between).items():
            place = f"in the group {_named(group)}, " if group else ""
            yield from (place + breach for breach in check(study, own))

    return breaches


def _completeness(study: Study, trials: Trials) -> Iterator[str]:
    slots = _grouped(trials, "slot")
    if set(slots) != {(slot,) for slot in range(1, study.participants + 1)}:
        yield f"the slots are not 1 to {study.participants}"
    cells = _crossed(study, study.factors)
    for (slot,), own in slots.items():
        counts = Counter(_values(trial, study.factors) for trial in own)
        for cell in [*cells, *counts]:
            if counts[cell] != (cell in cells):
                yield f"slot {slot} has {counts[cell]} trials of {_named(cell)}"
    for trial, variable in itertools.product(trials, study.variables):
        if (level := trial.conditions[variable]) not in study.levels(variable):
            yield f"slot {trial.slot} has {variable} {level}, which is not in the study"


def _groups(study: Study, trials: Trials) -> Iterator[str]:
    slots = _grouped(trials, "slot")
    for (slot,), own in slots.items():
        if len(_grouped(own, *study.between)) > 1:
            yield f"slot {slot} is in more than one group"
    groups = [_values(own[0], study.between) for own in slots.values()]
    yield from _uneven(groups, _crossed(study, study.between))


def _blocks(study: Study, trials: Trials) -> Iterator[str]:
    size = len(_crossed(study, _condition_factors(study)))
    for (slot,), own in _grouped(trials, "slot").items():
        for index, trial in enumerate(own):
            if (trial.trial, trial.block) != (index + 1, index // size + 1):
                yield f"trial {index + 1} of slot {slot} is missing or in the wrong block"
    for (slot, block), own in _grouped(trials, "slot", "block").items():
        if len({trial.technique for trial in own}) > 1:
            yield f"block {block} of slot {slot} mixes techniques"


def _technique_position(study: Study, trials: Trials) -> Iterator[str]:
    places = [
        (technique, f"block {block}")
        for order in _technique_orders(trials)
        for block, technique in enumerate(order, 1)
    ]
    blocks = [f"block {block}" for block in range(1, len(study.techniques) + 1)]
    yield from _uneven(places, itertools.product(study.techniques, blocks))


def _carry_over(study: Study, trials: Trials) -> Iterator[str]:
    pairs = [pair for order in _technique_orders(trials) for pair in itertools.pairwise(order)]
    yield from _uneven(pairs, itertools.permutations(study.techniques, 2))


def _latin_square(study: Study, trials: Trials) -> Iterator[str]:
    used = sorted({_values(trial, study.controlled) for trial in trials})
    for first, second in itertools.combinations(used, 2):
        if sum(a == b for a, b in zip(first, second, strict=True)) > 1:
            yield f"{_named(first)} and {_named(second)} share two levels"


def _block_combinations(study: Study, trials: Trials) -> Iterator[str]:
    available = _square_size(study) ** 2 or len(_crossed(study, study.controlled))
    for (slot, block), own in _grouped(trials, "slot", "block").items():
        counts = Counter(_values(trial, study.controlled) for trial in own)
        [(commonest, most)] = counts.most_common(1)
        fewest = min(counts.values()) if len(counts) >= available else 0
        if most - fewest > 1:
            yield (
                f"block {block} of slot {slot} uses {_named(commonest)} {most} times "
                f"and another combination {fewest} times"
            )


def _block_levels(study: Study, trials: Trials) -> Iterator[str]:
    for (slot, block), own in _grouped(trials, "slot", "block").items():
        # Any two combinations of a 2 × 2 Latin square share a level.
        slack = 2 if _square_size(study) == 2 and len(own) % 4 == 2 else 1
        for breach in _uneven_levels(study, own, slack):
            yield f"in block {block} of slot {slot}, {breach}"


def _cell_levels(study: Study, trials: Trials) -> Iterator[str]:
    for cell, own in _grouped(trials, *study.between, *study.factors).items():
        for breach in _uneven_levels(study, own, slack=0):
            yield f"in {_named(cell)}, {breach}"


def _trial_position(study: Study, trials: Trials) -> Iterator[str]:
    factors = _condition_factors(study)
    conditions = _crossed(study, factors)
    positions = [f"position {number}" for number in range(1, len(conditions) + 1)]
    expected = [(*condition, position) for condition in conditions for position in positions]
    by_technique = {f"with {name}": own for (name,), own in _grouped(trials, "technique").items()}
    for scope, scoped in {"over all blocks": trials, **by_technique}.items():
        places = [
            (*_values(trial, factors), f"position {number}")
            for block in _grouped(scoped, "slot", "block").values()
            for number, trial in enumerate(block, 1)
        ]
        yield from (f"{scope}, {breach}" for breach in _uneven(places, expected, slack=1))


def _no_repeats(study: Study, trials: Trials) -> Iterator[str]:
    for (slot, stimulus), own in _grouped(trials, "slot", "stimulus").items():
        if len(own) > 1:
            yield f"slot {slot} sees {stimulus} {len(own)} times"


def _stimulus_kind(study: Study, trials: Trials) -> Iterator[str]:
    for (stimulus,), own in _grouped(trials, "stimulus").items():
        if len(_grouped(own, *study.acting_on("stimulus"))) > 1:
            yield f"{stimulus} stands for more than one kind of stimulus"


def _fresh_stimuli(study: Study, trials: Trials) -> Iterator[str]:
    for (stimulus,), own in _grouped(trials, "stimulus").items():
        if len(own) > 1:
            yield f"{stimulus} serves {len(own)} trials"


def _rotation(study: Study, trials: Trials) -> Iterator[str]:
    changing = study.acting_on("stimulus")
    factors = [name for name in [*study.factors, *study.between] if name not in changing]
    for (stimulus,), own in _grouped(trials, "stimulus").items():
        met = [_values(trial, factors) for trial in own]
        yield from (f"on {stimulus}, {breach}" for breach in _uneven(met, _crossed(study, factors)))


def _fairness(study: Study, trials: Trials) -> Iterator[str]:
    others = [name for name in study.variables if name != "technique"]
    for (stimulus, *_), own in _grouped(trials, "stimulus", *others).items():
        met = [(trial.technique,) for trial in own]
        for breach in _uneven(met, _crossed(study, ["technique"])):
            yield f"on {stimulus}, {breach}"


def _uneven(seen: Iterable[Key], expected: Iterable[Key], slack: int = 0) -> Iterator[str]:
    counts = Counter(dict.fromkeys(expected, 0))
    counts.update(seen)
    ranked = counts.most_common()
    (commonest, most), (rarest, fewest) = ranked[0], ranked[-1]
    if most - fewest > slack:
        yield f"{_named(commonest)} occurs {most} times and {_named(rarest)} {fewest} times"


def _uneven_levels(study: Study, trials: Trials, slack: int) -> Iterator[str]:
    for variable, levels in study.controlled.items():
        seen = [(variable, trial.conditions[variable]) for trial in trials]
        yield from _uneven(seen, [(variable, level) for level in levels], slack)


def _square_size(study: Study) -> int:
    """The side of the Latin square that the controlled variables should form; 0 if none."""
    sizes = [len(levels) for levels in study.controlled.values()]
    return sizes[0] if len(sizes) == 3 and min(sizes) == max(sizes) else 0


def _technique_orders(trials: Trials) -> list[list[str]]:
    return [
        [block[0].technique for block in _grouped(own, "block").values()]
        for own in _grouped(trials, "slot").values()
    ]


def _condition_factors(study: Study) -> list[str]:
    return [factor for factor in study.factors if factor != "technique"]


def _crossed(study: Study, variables: Iterable[str]) -> list[Key]:
    return list(itertools.product(*map(study.levels, variables)))


def _values(trial: ScheduledTrial, columns: Iterable[str]) -> Key:
    return tuple(
        trial.conditions[c] if c in trial.conditions else getattr(trial, c) for c in columns
    )


def _grouped(trials: Trials, *columns: str) -> dict[Key, list[ScheduledTrial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[_values(trial, columns)].append(trial)
    return groups


def _named(key: Key) -> str:
    return f"({', '.join(map(str, key))})"
