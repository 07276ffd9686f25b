"""Playing stored events again, to watch a trial or to check what was stored of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from dbstudy.brushing import Event
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.changes import check_stimuli, check_study
from dbstudy.experiment.records.entries import Brushed, Sitting, TrialRecord
from dbstudy.experiment.records.packing import unpack_events
from dbstudy.experiment.records.record_folder import CHECK_THE_PLACE, Record, read_records
from dbstudy.experiment.steps import MainTrial, place_of, plan_steps
from dbstudy.experiment.trial import Trial, TrialResult
from dbstudy.stimuli.storage.store import StimulusStore


@dataclass(frozen=True)
class Recording:
    """A stored trial or round of training, ready to be played."""

    study: Study
    participant_id: str
    simulated: bool
    entry: Brushed
    scheduled: MainTrial | None
    """What the schedule has in this place; nothing for training."""

    @property
    def trial(self) -> int | None:
        return self.entry.trial if isinstance(self.entry, TrialRecord) else None

    @property
    def name(self) -> str:
        if self.trial is not None:
            return f"{self.participant_id}, trial {self.trial}"
        return f"{self.participant_id}, training in block {self.entry.block}"

    @property
    def caption(self) -> str:
        label = "Simulated: " if self.simulated else ""
        return f"{label}{self.name}, F1 {self.entry.f1:.2f}, {self.entry.time_s:.1f} s"

    @property
    def finish_ms(self) -> float:
        return self.entry.finish_ms

    @cached_property
    def events(self) -> tuple[Event, ...]:
        try:
            return unpack_events(self.entry.events)
        except ValueError as error:
            raise UserError(
                f"{self.name}: the stored events are damaged. Restore the record from a backup."
            ) from error

    def new_trial(self) -> Trial:
        stimulus = StimulusStore(self.study).load(self.entry.stimulus)
        return Trial(self.study, stimulus, self.entry.conditions)

    def recompute(self) -> TrialResult:
        trial = self.new_trial()
        for event in self.events:
            trial.handle(event)
        return trial.finish(self.finish_ms)


def load_recordings(
    study: Study, participant_id: str | None, *, simulated: bool
) -> list[Recording]:
    """One participant's, or those of all who were not withdrawn; training is included."""
    stored = read_records(study.results_folder(simulated=simulated), simulated=simulated)
    records = stored.active if participant_id is None else [stored.require(participant_id)]
    if participant_id is None and (clashes := stored.clashes()):
        raise UserError("\n".join(clashes))
    for record in records:
        record.require_intact()
    if not any(record.find(Brushed) for record in records):
        whose = "" if participant_id is None else f" of {participant_id}"
        raise UserError(
            f"{stored.folder} holds no trials{whose} to replay. " + CHECK_THE_PLACE + "."
        )
    check_study(study, records)
    check_stimuli(study, records)
    return [found for record in records for found in _recordings(study, record, simulated)]


def _recordings(study: Study, record: Record, simulated: bool) -> Iterator[Recording]:
    plan = plan_steps(study, record.find(Sitting)[0].slot)
    steps = {step.scheduled.trial: step for step in plan if isinstance(step, MainTrial)}
    for entry in record.find(Brushed):
        step = steps.get(entry.trial) if isinstance(entry, TrialRecord) else None
        yield Recording(study, record.id, simulated, entry, step)


def main_trials(recordings: list[Recording], number: int | None) -> list[Recording]:
    """Leave out the training, and with a `number` all other trials."""
    trials = [recording for recording in recordings if recording.trial is not None]
    if not trials:
        raise UserError("Only training is stored so far: there is no trial to replay.")
    chosen = [recording for recording in trials if number in (None, recording.trial)]
    if not chosen:
        last = max(recording.trial or 0 for recording in trials)
        raise UserError(f"There is no trial {number}. The stored trials are 1 to {last}.")
    return chosen


def find_differences(recording: Recording) -> list[str]:
    """How what is stored differs from the schedule and from what the events give."""
    try:
        differences = list(_from_schedule(recording)) or list(_from_events(recording))
    except UserError as error:
        return [str(error)]
    return [f"{recording.name}: {difference}" for difference in differences]


def _from_schedule(recording: Recording) -> Iterator[str]:
    if recording.trial is None:
        return
    if recording.scheduled is None:
        yield "the schedule has no such trial"
        return
    step, entry = recording.scheduled, recording.entry
    found = recording.study.fixed | entry.conditions | vars(entry)
    for name, planned in {**place_of(step), **step.conditions}.items():
        if (stored := found.get(name)) != planned:
            yield f"the stored {name} is {stored}, but the schedule has {planned}"


def _from_events(recording: Recording) -> Iterator[str]:
    stored, replayed = recording.entry, recording.recompute()
    if stored.selection != replayed.selection:
        disputed = set(stored.selection) ^ set(replayed.selection)
        yield (
            f"the stored selection has {len(stored.selection)} points and the events give "
            f"{len(replayed.selection)}; they differ in {len(disputed)}"
        )
    if stored.f1 != replayed.f1:
        yield f"the stored F1 is {stored.f1}, but the events give {replayed.f1}"
    if stored.time_s != replayed.time_s:
        yield f"the stored time is {stored.time_s} s, but the events give {replayed.time_s} s"
