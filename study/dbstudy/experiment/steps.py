"""The procedure from consent to thanks, as plain values, and what a record leaves of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from dbstudy.design.procedure import Question
from dbstudy.design.schedule import ScheduledTrial, trials_of
from dbstudy.design.study import Study
from dbstudy.design.training import training_stimuli, training_variants
from dbstudy.design.variables.variable import Conditions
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
    variants: tuple[Conditions, ...]
    """Each way in which the block's trials look or work."""
    resumed: bool = False


@dataclass(frozen=True)
class Training:
    block: int
    technique: str
    stimuli: tuple[str, ...]
    variants: tuple[Conditions, ...]
    limit_s: float
    used_s: float = 0.0
    rounds_done: int = 0

    @property
    def stimulus(self) -> str:
        """Of the next round, like `conditions`."""
        return self.stimuli[self.rounds_done % len(self.stimuli)]

    @property
    def conditions(self) -> Conditions:
        return self.variants[self.rounds_done % len(self.variants)]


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

    @property
    def stimulus(self) -> str:
        return self.scheduled.stimulus

    @property
    def conditions(self) -> Conditions:
        return self.scheduled.conditions


@dataclass(frozen=True)
class Break:
    """After `block`; there is none after the last."""

    block: int
    seconds: float


@dataclass(frozen=True)
class Thanks:
    pass


Step = Consent | Questions | Explanation | Instructions | Training | MainTrial | Break | Thanks

# Part of the record format, so these stay whatever the classes are called.
_STORED_NAMES: dict[type, str] = {
    Consent: "consent",
    Explanation: "explanation",
    Instructions: "instructions",
    Training: "training",
    Break: "break",
    Thanks: "thanks",
}


def step_key(step: Step) -> str:
    """The name under which a record holds a step, such as `consent` or `rating-2`."""
    match step:
        case MainTrial():
            return _trial_key(step.scheduled.trial)
        case Questions():
            return step.part if step.block is None else f"{step.part}-{step.block}"
        case Instructions() | Training() | Break():
            return f"{_STORED_NAMES[type(step)]}-{step.block}"
    return _STORED_NAMES[type(step)]


def _trial_key(number: int) -> str:
    return f"trial-{number}"


def plan_steps(study: Study, slot: int) -> list[Step]:
    procedure = study.procedure
    trials = trials_of(study, slot)
    steps: list[Step] = [
        Consent(),
        Questions("demographics", tuple(procedure.demographics)),
        Explanation(),
    ]
    for block, block_trials in groupby(trials, key=lambda trial: trial.block):
        steps += _block_steps(study, list(block_trials))
        if block != trials[-1].block:
            steps.append(Break(block, procedure.break_seconds))
    # Someone who used one technique has none to choose between.
    closing = tuple(q for q in procedure.closing if q.kind != "technique" or study.blocks > 1)
    steps += [Questions("closing", closing), Thanks()]
    return [step for step in steps if not isinstance(step, Questions) or step.questions]


def _block_steps(study: Study, trials: list[ScheduledTrial]) -> list[Step]:
    slot, block, technique = trials[0].slot, trials[0].block, trials[0].technique
    stimuli = tuple(training_stimuli(study, slot, block))
    variants = training_variants(study, slot, block)
    return [
        Instructions(block, technique, stimuli[0], variants),
        Training(block, technique, stimuli, variants, study.procedure.training_seconds),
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


def place_of(step: Training | MainTrial) -> dict[str, Any]:
    """What a record says of the step's next trial besides its conditions and its result."""
    place = {"block": step.block, "stimulus": step.stimulus}
    if isinstance(step, MainTrial):
        place |= {"trial": step.scheduled.trial, "position": step.position}
    return place
