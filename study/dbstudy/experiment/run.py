"""One participant's way through the procedure. The window and the simulator both drive it."""

import platform
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar

from dbstudy import __version__
from dbstudy.design.meaning import meaning_of, study_digest
from dbstudy.design.pinning import pin_definition
from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.changes import check_stimuli, check_study, stimulus_hashes
from dbstudy.experiment.records import entries
from dbstudy.experiment.records.ids import check_id
from dbstudy.experiment.records.journal import Journal, check_disk
from dbstudy.experiment.records.locks import claim_id
from dbstudy.experiment.records.packing import pack, pack_events
from dbstudy.experiment.records.record_folder import Record, read_records
from dbstudy.experiment.records.slots import claim_slot
from dbstudy.experiment.steps import (
    Break,
    Consent,
    Explanation,
    Instructions,
    MainTrial,
    Questions,
    Step,
    Thanks,
    Training,
    place_of,
    plan_steps,
    remaining_steps,
    step_key,
    with_progress,
)
from dbstudy.experiment.trial import Trial, TrialResult
from dbstudy.messages import Option
from dbstudy.stimuli.storage.store import StimulusStore

SomeStep = TypeVar("SomeStep")


class Run:
    """Show `step`, call the method that ends it, and repeat until `finished`.

    Every method that stores something may raise `SaveError`. The run is then as it was before
    the call, which can be repeated. Nothing is stored until the participant has consented.
    """

    def __init__(self, study: Study, record: Record, slot: int, *, simulated: bool) -> None:
        self.study = study
        self.participant_id = record.id
        self.slot = slot
        self.simulated = simulated
        self.resumed = bool(record.entries)
        self.store = StimulusStore(study)
        self.display: entries.DisplayInfo = {}
        """Kept current by the window; stored with the sitting and with each trial."""
        self.plan = plan_steps(study, slot)
        self._steps = remaining_steps(self.plan, record)
        self._record = record
        self._hashes = stimulus_hashes(study, stimuli_of_slot(study, slot))
        folder = study.results_folder(simulated=simulated)
        self._journal = Journal(folder / record.next_file_name())

    @property
    def step(self) -> Step:
        return self._steps[0]

    @property
    def finished(self) -> bool:
        """Whether only the thanks are left, which need no call."""
        return isinstance(self.step, Thanks)

    @property
    def trials_done(self) -> int:
        return len(self._record.find(entries.TrialRecord))

    @property
    def trials_total(self) -> int:
        return sum(isinstance(step, MainTrial) for step in self.plan)

    def consent(self) -> None:
        """The participant agrees. One who declines just leaves the run."""
        self._end_step(entries.Passed(step=step_key(self._expect(Consent))))

    def advance(self) -> None:
        """Go on from an explanation, instructions, training or a break."""
        self._expect(Explanation, Instructions, Training, Break)
        self._end_step(entries.Passed(step=step_key(self.step)))

    def answer(self, answers: Mapping[str, entries.Answer]) -> None:
        """Store the answers by their questions' keys. A key left out was not answered."""
        step = self._expect(Questions)
        blank = dict.fromkeys(question.key for question in step.questions)
        if unknown := answers.keys() - blank.keys():
            raise ValueError(f"{step_key(step)} has no question {min(unknown)!r}")
        self._end_step(
            entries.Answered(
                step=step_key(step),
                part=step.part,
                technique=step.technique,
                answers={**blank, **answers},
            )
        )

    def start_trial(self) -> Trial:
        """Prepare the main trial, or the next round of training. Call it just before showing it."""
        step = self._brushing_step()
        trial = Trial(self.study, self.store.load(step.stimulus), step.conditions)
        if isinstance(step, MainTrial):
            self._steps[0] = with_progress(step, self._record)
            self._store(entries.TrialStarted(trial=step.scheduled.trial))
        return trial

    def save_trial(self, result: TrialResult) -> None:
        """Ends a main trial. Training goes on until `advance`."""
        step = self._brushing_step()
        fields = self._describe(step, result)
        if isinstance(step, Training):
            self._store(entries.TrainingRound(**fields, flags=result.flags))
            self._steps[0] = with_progress(step, self._record)
        else:
            flags = (*result.flags, "repeated") if step.repeated else result.flags
            self._end_step(entries.TrialRecord(**fields, flags=flags))

    def save_training_time(self, used_s: float) -> None:
        """Store the block's training clock, earlier sittings included, for a resume."""
        step = self._expect(Training)
        self._store(entries.TrainingClock(block=step.block, used_s=used_s))
        self._steps[0] = with_progress(step, self._record)

    def _expect(self, *kinds: type[SomeStep]) -> SomeStep:
        if not isinstance(self.step, kinds):
            raise RuntimeError(f"That call does not fit the step {step_key(self.step)}")
        return self.step

    def _brushing_step(self) -> Training | MainTrial:
        return self.step if isinstance(self.step, Training) else self._expect(MainTrial)

    def _describe(self, step: Training | MainTrial, result: TrialResult) -> dict[str, Any]:
        if result.stimulus != step.stimulus:
            raise RuntimeError(f"A result for {result.stimulus} does not fit {step_key(step)}")
        return place_of(step) | {
            "conditions": dict(step.conditions),
            "f1": result.f1,
            "time_s": result.time_s,
            "finish_ms": result.finish_ms,
            "longest_frame_ms": max(result.frames_ms, default=None),
            "software": __version__,
            "display": self.display,
            "study_digest": study_digest(self.study),
            "stimulus_sha256": self._hashes[result.stimulus],
            "selection": result.selection,
            "frames_ms": pack(result.frames_ms),
            "events": pack_events(result.events),
        }

    def _end_step(self, entry: entries.Entry) -> None:
        self._store(entry)
        del self._steps[0]

    def _store(self, entry: entries.Entry) -> None:
        new = [self._sitting(), entry] if self._journal.is_empty else [entry]
        self._journal.append(*new)
        self._record.entries += new
        if len(new) > 1:
            with suppress(OSError):  # the record itself holds what the definition means
                pin_definition(self.study, self._journal.path.parent)

    def _sitting(self) -> entries.Sitting:
        return entries.Sitting(
            participant=self.participant_id,
            slot=self.slot,
            simulated=self.simulated,
            software=__version__,
            platform=f"{platform.system()} {platform.machine()}, {platform.python_version()}",
            display=self.display,
            study_digest=study_digest(self.study),
            stimuli=self._hashes,
            study=meaning_of(self.study),
        )


@contextmanager
def open_run(
    study: Study, participant_id: str, *, simulated: bool = False, slot: int | None = None
) -> Iterator[Run]:
    """Check everything that could stop the run, and hold its ID and slot until it ends."""
    check_id(participant_id)
    folder = study.results_folder(simulated=simulated)
    # First, since a changed study also makes its stimuli look out of date.
    check_study(study, read_records(folder, simulated=simulated).active)
    StimulusStore(study).manifest()  # before any folder is made, in what may be the wrong place
    check_disk(folder)
    with ExitStack() as claims:
        claims.enter_context(claim_id(folder, participant_id))
        stored = read_records(folder, simulated=simulated)
        check_stimuli(study, stored.active)
        record = stored.named(participant_id)
        if record is None:
            record = Record(participant_id)
            slot = claims.enter_context(claim_slot(study, stored, slot))
        else:
            slot = _slot_to_resume(record, slot)
        run = Run(study, record, slot, simulated=simulated)
        if run.finished:
            raise UserError(
                f"{participant_id} has already finished {study.name}, and the record in {folder} "
                "is never overwritten. Give a new participant a new ID."
            )
        yield run


def _slot_to_resume(record: Record, wanted: int | None) -> int:
    if record.withdrawn:
        raise UserError(f"{record.id} was withdrawn. Give the replacement a new ID.")
    record.require_intact()
    slot = record.find(entries.Sitting)[0].slot
    if wanted not in (None, slot):
        raise UserError(
            f"{record.id} already has slot {slot}, not {wanted}. Leave out "
            + Option("slot")
            + " to resume.",
            option="slot",
        )
    return slot
