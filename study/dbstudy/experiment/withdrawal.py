"""Taking a participant out of a study, and erasing their data when they ask."""

import shutil
from pathlib import Path

from dbstudy.experiment.records.entries import Withdrawal
from dbstudy.experiment.records.ids import DERIVED_FOLDERS
from dbstudy.experiment.records.locks import claim_id
from dbstudy.experiment.records.record_folder import Mark, Record, RecordFolder
from dbstudy.files import replacing, sync_folder


def withdraw(stored: RecordFolder, record: Record) -> None:
    """The mark is a file of its own, so copying in older files cannot undo it."""
    with claim_id(stored.folder, record.id):
        _mark(stored, record, "withdrawn")


def derived_output(folder: Path) -> list[Path]:
    """What was computed from the records, and so may hold any participant's data."""
    return [folder / name for name in DERIVED_FOLDERS if (folder / name).is_dir()]


def files_of(folder: Path, record: Record) -> list[Path]:
    """Takes in spare copies too, such as a file manager's `... (2).jsonl` or a subfolder's."""
    return sorted(folder.rglob(f"*.{record.run}.*.jsonl"))


def erase(stored: RecordFolder, record: Record) -> None:
    """Delete the data and leave a mark, by which a copy that comes back is recognised."""
    with claim_id(stored.folder, record.id):
        for derived in derived_output(stored.folder):
            shutil.rmtree(derived)
        # Before the files go: a crash in between then leaves them marked, not a part of a run.
        _mark(stored, record, "erased")
        for path in files_of(stored.folder, record):
            path.unlink()
        sync_folder(stored.folder)


def _mark(stored: RecordFolder, record: Record, mark: Mark) -> None:
    if mark not in record.marks:
        with replacing(stored.folder / record.mark_name(mark)) as file:
            file.write(Withdrawal(simulated=stored.simulated).model_dump_json().encode() + b"\n")
