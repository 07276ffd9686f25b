"""Taking a participant out of a study, and erasing their data when they ask."""

import shutil
from pathlib import Path

from dbstudy.experiment.entries import Withdrawal
from dbstudy.experiment.ids import DERIVED_FOLDERS
from dbstudy.experiment.locks import claim_id
from dbstudy.experiment.records import Mark, Record, Shelf
from dbstudy.files import replacing, sync_folder


def withdraw(shelf: Shelf, record: Record) -> None:
    """The mark is a file of its own, so copying in older files cannot undo it."""
    with claim_id(shelf.folder, record.id):
        _mark(shelf, record, "withdrawn")


def derived_output(folder: Path) -> list[Path]:
    """What was computed from the records, and so may hold any participant's data."""
    return [folder / name for name in DERIVED_FOLDERS if (folder / name).is_dir()]


def files_of(folder: Path, record: Record) -> list[Path]:
    """Takes in spare copies too, such as a file manager's `... (2).jsonl` or a subfolder's."""
    return sorted(folder.rglob(f"*.{record.run}.*.jsonl"))


def erase(shelf: Shelf, record: Record) -> None:
    """Delete the data and leave a mark, by which a copy that comes back is recognised."""
    with claim_id(shelf.folder, record.id):
        for derived in derived_output(shelf.folder):
            shutil.rmtree(derived)
        # Before the files go: a crash in between then leaves them marked, not a part of a run.
        _mark(shelf, record, "erased")
        for path in files_of(shelf.folder, record):
            path.unlink()
        sync_folder(shelf.folder)


def _mark(shelf: Shelf, record: Record, mark: Mark) -> None:
    if mark not in record.marks:
        with replacing(shelf.folder / record.mark_name(mark)) as file:
            file.write(Withdrawal(simulated=shelf.simulated).model_dump_json().encode() + b"\n")
