"""Whether the results folder keeps records safe."""

import os
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from dbstudy.doctor.diagnosis import Diagnosis
from dbstudy.doctor.probes import ask
from dbstudy.experiment.records.entries import Passed
from dbstudy.experiment.records.journal import Journal, check_disk
from dbstudy.locking import claim, has_system_locks

_LINES = 5
_SLOW_SAVE_MS = 500
_ELSEWHERE = "Work in a folder on this computer's own disk, and copy the results afterwards."


def check_results_folder(folder: Path) -> Iterator[Diagnosis]:
    """A folder that does not exist yet is tried in the one that will hold it."""
    folder = folder.absolute()
    existing = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    check_disk(existing)
    with tempfile.TemporaryDirectory(prefix=".doctor-", dir=existing) as scratch:
        yield _check_saving(Path(scratch), folder)
        yield _check_locks(Path(scratch))


def _check_saving(scratch: Path, folder: Path) -> Diagnosis:
    journal, slowest_ms = Journal(scratch / "probe.jsonl"), 0.0
    for _ in range(_LINES):
        began = time.perf_counter()
        journal.append(Passed(step="probe"))
        slowest_ms = max(slowest_ms, (time.perf_counter() - began) * 1000)
    if (found := journal.path.read_bytes().count(b'"probe"')) != _LINES:
        text = f"Of {_LINES} lines flushed to {folder}, {found} were read back. {_ELSEWHERE}"
        return Diagnosis("failed", "Saving", text)
    text = f"A line is flushed to {folder} in at most {slowest_ms:.0f} ms."
    if slowest_ms > _SLOW_SAVE_MS:
        return Diagnosis("warning", "Saving", f"{text} People will wait for that. {_ELSEWHERE}")
    return Diagnosis("ok", "Saving", text)


def _check_locks(scratch: Path) -> Diagnosis:
    path = scratch / "probe.lock"
    with claim(path) as claimed:
        while_held = ask("lock", path)
    if not claimed or ask("lock", path) != [{"claimed": True}]:
        text = f"A free lock cannot be taken, so every ID would seem to be running. {_ELSEWHERE}"
        return Diagnosis("failed", "Locks", text)
    if while_held != [{"claimed": False}]:
        text = f"A lock keeps no second process out, so two people could get one slot. {_ELSEWHERE}"
        return Diagnosis("failed", "Locks", text)
    if not has_system_locks(scratch):
        text = (
            "This drive has no locks, so marker files stand in, and they work. After a crash on "
            "another computer, delete the marker that the error names."
        )
        return Diagnosis("warning", "Locks", text)
    return Diagnosis("ok", "Locks", "A lock keeps a second process out until it is released.")
