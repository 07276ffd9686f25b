"""Which class each stimulus asks for.

Some classes are harder to brush than others, so no level of a factor may get more of them. Each
stimulus in turn takes the class that its levels have had least often (Pocock and Simon's
minimisation). Balanced sets are dealt with one after another, so a cohort can grow.
"""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

from dbstudy.design.forms import cohort_step
from dbstudy.design.schedule import build_schedule
from dbstudy.design.stimulus_plan import StimulusSpec
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.seeding import generator

_SIZES = ("clusters", "points")


def assign_targets(classes: Classes) -> dict[str, tuple[int, int]]:
    """For each stimulus, its target's index, and how many classes it was chosen from."""
    strata = _strata(classes)
    turns: Counter[tuple[Hashable, int]] = Counter()
    assigned = {}
    for spec, candidates in _in_turn(classes):
        shuffled = generator(classes.study.seed, spec.name).permutation(candidates).tolist()
        own = [(spec.training, spec.distortion), *strata.get(spec.name, ())]
        target = min(shuffled, key=lambda target: sum(turns[stratum, target] for stratum in own))
        turns.update((stratum, target) for stratum in own)
        assigned[spec.name] = (target, len(candidates))
    return assigned


def targets_follow_size(classes: Classes) -> bool:
    """Whether a factor of size leaves some stimulus no target that all its levels can have."""
    main = (spec for spec in classes.plan if not spec.training)
    return classes.study.can_grow and not all(_shared_targets(classes, spec) for spec in main)


def _in_turn(classes: Classes) -> list[tuple[StimulusSpec, list[int]]]:
    """Each stimulus with its possible targets. Within a set, those with most choice come last."""
    study = classes.study
    choices = [(s, _shared_targets(classes, s) or classes.targets(s)) for s in classes.plan]
    if not study.can_grow:
        return choices
    step = cohort_step(study)
    first_set = {t.stimulus: (t.slot - 1) // step for t in reversed(build_schedule(study))}
    return sorted(choices, key=lambda pair: (first_set.get(pair[0].name, 0), len(pair[1])))


def _shared_targets(classes: Classes, spec: StimulusSpec) -> list[int]:
    """Few classes fit into the largest stimuli. Where size is a factor, only those are targets."""
    study = classes.study
    if spec.training or not study.can_grow:
        return classes.targets(spec)
    factors = study.factors | study.between
    largest = {name: max(factors[name]) for name in _SIZES if name in factors}
    return classes.targets(replace(spec, conditions={**spec.conditions, **largest}))


def _strata(classes: Classes) -> dict[str, list[Hashable]]:
    """For each main stimulus, the groups of trials within which the targets take turns."""
    study = classes.study
    if not study.can_grow:
        return {}
    factors = [*study.factors, *study.between]
    if study.stimuli.pool == "shared":  # each stimulus meets every level of the others
        factors = [name for name in factors if name in study.acting_on("stimulus")]
    strata: dict[str, list[Hashable]] = {}
    for trial in build_schedule(study):
        levels = tuple((name, trial.conditions[name]) for name in factors)
        strata.setdefault(trial.stimulus, [*levels, levels])
    return strata
