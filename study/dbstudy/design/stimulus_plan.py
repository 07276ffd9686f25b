"""Every stimulus that a study shows."""

from dataclasses import dataclass

from dbstudy.design.schedule import build_schedule, trials_of
from dbstudy.design.study import Study
from dbstudy.design.training import training_batch, training_stimuli
from dbstudy.design.variables.variable import Conditions


@dataclass(frozen=True, kw_only=True)
class StimulusSpec:
    name: str
    conditions: Conditions
    """Of the variables that act on the stimulus."""
    training: bool = False

    @property
    def distortion(self) -> str:
        return self.conditions["distortion"]

    @property
    def nontriviality(self) -> str:
        """With "any", every class may be the target."""
        return self.conditions["nontriviality"]

    @property
    def clusters(self) -> int:
        return self.conditions["clusters"]

    @property
    def points(self) -> int:
        """In each cluster."""
        return self.conditions["points"]


def stimulus_plan(study: Study) -> list[StimulusSpec]:
    """Where a cohort can grow, growing only adds to the end of this list."""
    variables = study.acting_on("stimulus")
    conditions = {
        trial.stimulus: {name: trial.conditions[name] for name in variables}
        for trial in build_schedule(study)
    }
    main = [StimulusSpec(name=name, conditions=levels) for name, levels in conditions.items()]
    training = [
        StimulusSpec(name=name, conditions=levels, training=True)
        for batch in range(study.blocks)
        for name, levels in training_batch(study, batch).items()
    ]
    return training + main if study.can_grow else sorted(main, key=lambda s: s.name) + training


def stimuli_of_slot(study: Study, slot: int) -> list[str]:
    names = {trial.stimulus for trial in trials_of(study, slot)}
    for block in range(1, study.blocks + 1):
        names.update(training_stimuli(study, slot, block))
    return sorted(names)
