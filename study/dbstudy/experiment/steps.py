"""The procedure from consent to thanks, as plain values, and what a record leaves of it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import groupby
from typing import Any

from dbstudy.design.procedure import Question
from dbstudy.design.schedule import ScheduledTrial, build_schedule, training_stimuli
from dbstudy.design.study import Study
from dbstudy.experiment.records.entries import (
    Answered,
    Part,
    Passed,
    TrainingClock,
    TrainingRound,
    TrialRecord,
    TrialStarted,
)
from dbstudy.experiment.records.record_folder import Record


@dataclass(frozen=True)
class Consent:
    pass


@dataclass(frozen=True)
class Questions:
    part: Part
    questions: tuple[Question, ...]
    block: int | None = None
    technique: str | None = None
    """The technique that is being rated."""


@dataclass(frozen=True)
class Explanation:
    pass


@dataclass(frozen=True)
class Instructions:
    """With the demonstration. `resumed` marks the reminder after an interruption."""

    block: int
    technique: str
    stimulus: str
    """A training stimulus to demonstrate on."""
    resumed: bool = False


@dataclass(frozen=True)
class Training:
    block: int
    technique: str
    stimuli: tuple[str, ...]
    limit_s: float
    used_s: float = 0.0
    rounds_done: int = 0


@dataclass(frozen=True)
class MainTrial:
    scheduled: ScheduledTrial
    position: int
    """From 1 to `block_size`."""
    block_size: int
    repeated: bool = False
    """Whether the participant has seen this stimulus in a trial that did not end."""

    @property
    def block(self) -> int:
        return self.scheduled.block

    @property
    def technique(self) -> str:
        return self.scheduled.technique


@dataclass(frozen=True)
class Break:
    """After `block`; there is none after the last."""

    block: int
    seconds: float


@dataclass(frozen=True)
class Thanks:
    pass


Step = Consent | Questions | Explanation | Instructions | Training | MainTrial | Break | Thanks


def step_key(step: Step) -> str:
    """The name under which a record holds a step, such as `consent` or `rating-2`."""
    match step:
        case MainTrial():
            return _trial_key(step.scheduled.trial)
        case Questions():
            return step.part if step.block is None else f"{step.part}-{step.block}"
        case Instructions() | Training() | Break():
            return f"{type(step).__name__.lower()}-{step.block}"
    return type(step).__name__.lower()


def _trial_key(number: int) -> str:
    return f"trial-{number}"


def plan_steps(study: Study, slot: int) -> list[Step]:
    procedure = study.procedure
    trials = [trial for trial in build_schedule(study) if trial.slot == slot]
    steps: list[Step] = [
        Consent(),
        Questions("demographics", tuple(procedure.demographics)),
        Explanation(),
    ]
    for block, block_trials in groupby(trials, key=lambda trial: trial.block):
        steps += _block_steps(study, list(block_trials))
        if block != trials[-1].block:
            steps.append(Break(block, procedure.break_seconds))
    steps += [Questions("closing", tuple(procedure.closing)), Thanks()]
    return [step for step in steps if not isinstance(step, Questions) or step.questions]


def _block_steps(study: Study, trials: list[ScheduledTrial]) -> list[Step]:
    slot, block, technique = trials[0].slot, trials[0].block, trials[0].technique
    stimuli = tuple(training_stimuli(study, slot, block))
    return [
        Instructions(block, technique, stimuli[0]),
        Training(block, technique, stimuli, study.procedure.training_seconds),
        *(MainTrial(trial, position, len(trials)) for position, trial in enumerate(trials, 1)),
        Questions("rating", tuple(study.procedure.rating), block, technique),
    ]


def remaining_steps(plan: Sequence[Step], record: Record) -> list[Step]:
    """What is left for a new sitting. It always ends with the thanks."""
    done = {entry.step for entry in record.entries if isinstance(entry, Passed | Answered)}
    done |= {_trial_key(trial.trial) for trial in record.find(TrialRecord)}
    steps = [with_progress(step, record) for step in plan if step_key(step) not in done]
    steps = [step for step in steps if not isinstance(step, Training) or step.used_s < step.limit_s]
    first = steps[0]
    if isinstance(first, Training | MainTrial):
        taught = next(s for s in plan if isinstance(s, Instructions) and s.block == first.block)
        steps.insert(0, replace(taught, resumed=True))
    return steps


def with_progress(step: Step, record: Record) -> Step:
    """Fill in what the record knows of a step that was begun."""
    if isinstance(step, MainTrial):
        seen = any(start.trial == step.scheduled.trial for start in record.find(TrialStarted))
        return replace(step, repeated=seen)
    if isinstance(step, Training):
        rounds = [entry for entry in record.find(TrainingRound) if entry.block == step.block]
        clocks = [entry.used_s for entry in record.find(TrainingClock) if entry.block == step.block]
        used_s = max([sum(entry.finish_ms for entry in rounds) / 1000, *clocks])
        return replace(step, used_s=used_s, rounds_done=len(rounds))
    return step


def conditions_of(step: Training | MainTrial) -> dict[str, Any]:
    """What a record says of the step's next trial, whatever the participant does."""
    if isinstance(step, Training):
        return {
            "block": step.block,
            "technique": step.technique,
            "inspection": "both",
            "stimulus": step.stimuli[step.rounds_done % len(step.stimuli)],
        }
    conditions = asdict(step.scheduled) | {"position": step.position}
    del conditions["slot"]
    return conditions


def stimuli_of(plan: Sequence[Step]) -> list[str]:
    names = {step.scheduled.stimulus for step in plan if isinstance(step, MainTrial)}
    names.update(name for step in plan if isinstance(step, Training) for name in step.stimuli)
    return sorted(names)
