"""Giving a participant a place in the schedule that nobody else has."""

from collections.abc import Iterator
from contextlib import contextmanager

from dbstudy.design.forms import cohort_step
from dbstudy.design.pinning import DEFINITION_FILE
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.records.locks import slot_lock
from dbstudy.experiment.records.record_folder import RecordFolder, read_records
from dbstudy.locking import claim
from dbstudy.messages import Option


def check_slot(study: Study, slot: int | None) -> None:
    if slot is not None and not 1 <= slot <= study.participants:
        raise UserError(
            f"{study.name} has the slots 1 to {study.participants}; there is no slot {slot}.",
            option="slot",
        )


@contextmanager
def claim_slot(study: Study, stored: RecordFolder, wanted: int | None) -> Iterator[int]:
    """Hold the `wanted` slot, or the lowest free one. A record holds it from consent on."""
    check_slot(study, wanted)
    holders = _holders(stored)
    for slot in range(1, study.participants + 1) if wanted is None else [wanted]:
        if slot in holders:
            continue
        with claim(slot_lock(stored.folder, slot)) as claimed:
            # Another process may have taken the slot and ended since the folder was read.
            holders = _holders(read_records(stored.folder, simulated=stored.simulated))
            if claimed and slot not in holders:
                yield slot
                return
    options = [Option("simulated")] if stored.simulated else []
    withdraw = study.command("withdraw", "ID", *options)
    if wanted is None:
        raise UserError(
            f"All {study.participants} slots are taken; {study.command('status', *options)} shows "
            f"by whom. To replace someone, free their slot with {withdraw}." + _on_growing(study)
        )
    raise UserError(
        f"Slot {wanted} is held by {holders.get(wanted, 'a participant who is starting now')}. "
        "Leave out "
        + Option("slot")
        + f" to take the lowest free one, or free it with {withdraw}.",
        option="slot",
    )


def _on_growing(study: Study) -> str:
    if not study.can_grow:
        return ""
    file = study.path or study.stimuli_folder / DEFINITION_FILE
    more = study.participants + cohort_step(study)
    return f" To seat more people, set participants = {more} in {file}."


def _holders(stored: RecordFolder) -> dict[int, str]:
    holders = {}
    for record in stored.active:
        if record.slot is None:
            record.require_intact()
        else:
            holders[record.slot] = record.id
    return holders
