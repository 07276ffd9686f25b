"""Who holds which slot, how far they are, and whether the cohort is balanced."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from dbstudy.design.study import Study
from dbstudy.experiment.cohort import Cohort, Participant, find_faults, summarise
from dbstudy.experiment.records.locks import id_lock, slot_lock
from dbstudy.experiment.records.record_folder import CHECK_THE_PLACE, Record, read_records
from dbstudy.experiment.steps import Thanks, plan_steps, remaining_steps
from dbstudy.files import results_folder
from dbstudy.locking import is_held
from dbstudy.messages import Words


class SlotState(Enum):
    FREE = "free"
    STARTING = "starting now"
    RUNNING = "running now"
    INCOMPLETE = "incomplete"
    QUESTIONS_LEFT = "questions left"
    COMPLETE = "complete"
    DAMAGED = "damaged"
    WITHDRAWN = "withdrawn"
    ERASED = "erased"


@dataclass(frozen=True)
class Row:
    slot: int | None
    state: SlotState
    participant: str = ""
    trials: str = ""
    flagged: str = ""
    last_active: str = ""


@dataclass(frozen=True)
class Status:
    rows: list[Row]
    balance: str
    groups: dict[int, str]
    """Each slot's between-subject levels; empty in a study with none."""
    notes: tuple[Words, ...]
    faults: list[str]
    """What an analysis would refuse."""


def read_status(study: Study, *, simulated: bool) -> Status:
    stored = read_records(study.results_folder(simulated=simulated), simulated=simulated)
    cohort = summarise(study, stored)
    rows = [
        _row(study, cohort, person, record)
        for person, record in zip(cohort.participants, stored.records, strict=True)
    ]
    held = {record.slot for record in stored.active}
    rows += [
        Row(slot, SlotState.STARTING if is_held(slot_lock(stored.folder, slot)) else SlotState.FREE)
        for slot in range(1, study.participants + 1)
        if slot not in held
    ]
    rows.sort(key=lambda row: (row.slot is None, row.slot or 0))
    notes = cohort.notes if stored.records else (*cohort.notes, _nothing_here(study, stored.folder))
    slots = range(1, study.participants + 1) if study.between else ()
    groups = {slot: study.group_name(slot) for slot in slots}
    return Status(rows, describe_balance(study, cohort), groups, notes, find_faults(study, stored))


def resume_hints(study: Study, participant_id: str) -> list[str]:
    """Runs that were perhaps meant, if a new one comes from a slip in the ID or in the study."""
    status = read_status(study, simulated=False)
    hints = [
        f"{row.participant} has not finished {study.name}."
        for row in status.rows
        if row.state in (SlotState.INCOMPLETE, SlotState.QUESTIONS_LEFT)
    ]
    return hints + [
        f"{participant_id} has a record in the study {name}."
        for name in _studies_with(study.root, f"{participant_id}.{'?' * 8}.*.jsonl")
        if name != study.name
    ]


def _nothing_here(study: Study, folder: Path) -> Words:
    note = f"There are no records in {folder.resolve()}."
    if others := _studies_with(study.root, "*.jsonl"):
        return f"{note} People have taken part in: {', '.join(others)}."
    return f"{note} " + CHECK_THE_PLACE + " and the current folder, if you expected some."


def _studies_with(root: Path, pattern: str) -> list[str]:
    return sorted(
        {path.parent.name for path in root.glob(str(results_folder("*", Path()) / pattern))}
    )


def _row(study: Study, cohort: Cohort, person: Participant, record: Record) -> Row:
    if record.withdrawn:
        return Row(
            None, SlotState.ERASED if "erased" in record.marks else SlotState.WITHDRAWN, person.id
        )
    return Row(
        person.slot,
        _state(study, cohort, person, record),
        person.id,
        f"{len(person.trials)}/{cohort.trials_each}",
        str(sum(bool(trial.flags) for trial in person.trials)),
        record.entries[-1].at[:16].replace("T", " ") if record.entries else "",
    )


def _state(study: Study, cohort: Cohort, person: Participant, record: Record) -> SlotState:
    if record.damage:
        return SlotState.DAMAGED
    if is_held(id_lock(cohort.folder, person.id)):
        return SlotState.RUNNING
    if person.state == "complete" and person.slot is not None:
        next_step = remaining_steps(plan_steps(study, person.slot), record)[0]
        return SlotState.COMPLETE if isinstance(next_step, Thanks) else SlotState.QUESTIONS_LEFT
    return SlotState.INCOMPLETE


def describe_balance(study: Study, cohort: Cohort) -> str:
    completed = Counter(person.slot for person in cohort.complete)
    slots = range(1, study.participants + 1)
    faults = {
        "no complete participant": [slot for slot in slots if not completed[slot]],
        "more than one": [slot for slot in slots if completed[slot] > 1],
    }
    found = [f"{fault} in {_name_slots(where)}" for fault, where in faults.items() if where]
    if found:
        return f"Not balanced: {'; '.join(found)}.{_group_sizes(study, cohort)}"
    return f"Balanced: each of the {len(slots)} slots has one complete participant."


def _group_sizes(study: Study, cohort: Cohort) -> str:
    sizes = Counter({study.group_name(slot + 1): 0 for slot in range(len(study.groups))})
    sizes.update(study.group_name(person.slot) for person in cohort.complete if person.slot)
    counts = "; ".join(f"{size} with {name}" for name, size in sizes.items())
    return f" Complete so far: {counts}." if study.between else ""


def _name_slots(slots: list[int]) -> str:
    return f"slot{'s' if len(slots) > 1 else ''} {', '.join(map(str, slots))}"
