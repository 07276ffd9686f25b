"""Everyone who has taken part in a study, for the analysis and for `status`."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.changes import (
    check_same_stimuli,
    check_stimuli,
    check_study,
)
from dbstudy.experiment.records.entries import Answered, Sitting, TrialRecord
from dbstudy.experiment.records.record_folder import Record, RecordFolder, read_records

State = Literal["complete", "incomplete", "withdrawn"]
ANSWER_COLUMNS = ["participant", "part", "technique", "question", "answer"]


@dataclass(frozen=True)
class Participant:
    """`complete` means that every main trial is done, even if closing questions are not.

    One who was withdrawn has no trials and no answers here, and no slot once erased.
    """

    id: str
    slot: int | None
    state: State
    trials: tuple[TrialRecord, ...]
    answers: tuple[Answered, ...]
    sittings: tuple[Sitting, ...]


@dataclass(frozen=True)
class Cohort:
    folder: Path
    simulated: bool
    participants: tuple[Participant, ...]
    trials_each: int
    notes: tuple[str, ...]
    """What a reader of the results must be told, such as a doubled slot."""

    @property
    def complete(self) -> tuple[Participant, ...]:
        return tuple(person for person in self.participants if person.state == "complete")

    @property
    def answer_rows(self) -> list[tuple[object, ...]]:
        """One for each question that a complete participant answered, under `ANSWER_COLUMNS`."""
        return [
            (person.id, form.part, form.technique or "", question, answer)
            for person in self.complete
            for form in person.answers
            for question, answer in form.answers.items()
            if answer not in (None, "")
        ]


def load_cohort(study: Study, simulated: bool = False) -> Cohort:
    """Refuses damaged records, a doubled ID, and a changed study or stimulus."""
    stored = read_records(study.results_folder(simulated=simulated), simulated=simulated)
    if faults := find_faults(study, stored):
        raise UserError("\n".join(faults))
    return summarise(study, stored)


def find_faults(study: Study, stored: RecordFolder) -> list[str]:
    """Everything that stands in the way of an analysis."""
    faults = stored.clashes()
    for record in stored.active:
        try:
            record.require_intact()
        except UserError as error:
            faults.append(str(error))
    try:
        check_study(study, stored.active)
        # Records can be analysed on a computer that was never given the stimuli.
        if stored.active and study.stimuli_folder.exists():
            check_stimuli(study, stored.active)
        else:
            check_same_stimuli(stored.active)
    except UserError as error:
        faults.append(str(error))
    return faults


def summarise(study: Study, stored: RecordFolder) -> Cohort:
    trials_each = study.trials_each
    participants = tuple(_participant(record, trials_each) for record in stored.records)
    notes = [*stored.notes, *_doubled_slots(stored)]
    versions = {sitting.software for person in participants for sitting in person.sittings}
    if len(versions) > 1:
        notes.append(f"The records come from dbstudy {' and '.join(sorted(versions))}.")
    if stored.active and not study.stimuli_folder.exists():
        notes.append(
            f"There is no {study.stimuli_folder}, so the records' stimulus hashes were "
            "only compared with each other."
        )
    return Cohort(stored.folder, stored.simulated, participants, trials_each, tuple(notes))


def _participant(record: Record, trials_each: int) -> Participant:
    if record.withdrawn:
        return Participant(record.id, record.slot, "withdrawn", (), (), ())
    trials = tuple(record.find(TrialRecord))
    # A form filled in on two computers counts once.
    answers = {entry.step: entry for entry in record.find(Answered)}
    return Participant(
        record.id,
        record.slot,
        "complete" if len(trials) == trials_each else "incomplete",
        trials,
        tuple(answers.values()),
        tuple(record.find(Sitting)),
    )


def _doubled_slots(stored: RecordFolder) -> list[str]:
    holders = defaultdict(list)
    for record in stored.active:
        if record.slot is not None:
            holders[record.slot].append(record.id)
    return [
        f"Slot {slot} is doubled: it is held by {' and '.join(ids)}, so the orders are not "
        "balanced. Withdraw all but one of them to restore the balance."
        for slot, ids in sorted(holders.items())
        if len(ids) > 1
    ]
