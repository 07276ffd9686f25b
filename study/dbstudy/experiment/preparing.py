"""Making a study's stimuli without harm to the records that refer to them."""

from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.design.study import Study
from dbstudy.experiment.records.entries import Sitting
from dbstudy.experiment.records.ids import check_id
from dbstudy.experiment.records.journal import read_journal
from dbstudy.experiment.records.record_folder import read_records
from dbstudy.experiment.records.slots import check_slot, claim_slot
from dbstudy.progress import Progress
from dbstudy.stimuli.generate import Generation, generate_stimuli
from dbstudy.stimuli.storage.protection import Protection, Recorded


def slot_to_prepare(study: Study, participant_id: str | None, slot: int | None) -> int | None:
    """The slot that this participant holds or would be given; None if all are to be prepared."""
    check_slot(study, slot)
    if participant_id is None:
        return slot if study.can_grow else None
    check_id(participant_id)
    if not study.can_grow:
        return None
    stored = read_records(study.results_folder(), simulated=False)
    if (record := stored.named(participant_id)) and record.slot:
        return record.slot
    if not stored.folder.exists():  # which claiming a slot would make
        return slot or 1
    with claim_slot(study, stored, slot) as free:
        return free


def prepare_stimuli(
    study: Study,
    jobs: int | None = None,
    progress: Progress | None = None,
    *,
    slot: int | None = None,
    discard_simulated: bool = False,
) -> Generation:
    """Make every stimulus, or those without which a participant could not sit in this slot."""

    def protection() -> Protection:
        return Protection(study, _recorded(study), discard_simulated=discard_simulated)

    names = None
    if slot is not None:
        # A run starts only if the stimuli of everyone before are whole too.
        earlier = read_records(study.results_folder(), simulated=False).active
        given = (name for r in earlier for sitting in r.find(Sitting) for name in sitting.stimuli)
        names = {*stimuli_of_slot(study, slot), *given}
    return generate_stimuli(study, jobs, progress, names=names, protection=protection)


def _recorded(study: Study) -> list[Recorded]:
    """A withdrawn, misplaced or misnamed record counts too, since it may yet be wanted."""
    simulated = study.results_folder(simulated=True)
    recorded = []
    for path in sorted(study.results_folder().rglob("*.jsonl")):
        entries, _ = read_journal(path)
        hashes = next((entry.stimuli for entry in entries if isinstance(entry, Sitting)), {})
        recorded.append(Recorded(hashes, simulated=path.is_relative_to(simulated)))
    return recorded
