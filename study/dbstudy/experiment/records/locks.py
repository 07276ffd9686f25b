"""Claims on an ID or a slot. The operating system drops them when their process dies."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from dbstudy.errors import UserError

# Long enough to outlast another process that only looks whether the lock is held.
_PATIENCE_S = 0.1


def id_lock(folder: Path, participant_id: str) -> Path:
    # Hashed, so that a file left by a crash before consent names nobody.
    digest = hashlib.sha256(participant_id.lower().encode("utf-8")).hexdigest()
    return folder / f".id-{digest[:16]}.lock"


def slot_lock(folder: Path, slot: int) -> Path:
    return folder / f".slot-{slot}.lock"


@contextmanager
def claim(path: Path) -> Iterator[bool]:
    """Yield whether the lock was free and is now held. Its file is gone afterwards."""
    lock = _acquire(path)
    if lock is None:
        yield False
        return
    try:
        yield True
    finally:
        with suppress(OSError):  # Windows removes it on release instead
            path.unlink()
        lock.release()


@contextmanager
def claim_id(folder: Path, participant_id: str) -> Iterator[None]:
    with claim(id_lock(folder, participant_id)) as claimed:
        if not claimed:
            raise UserError(
                f"{participant_id} is running in another window or process. Close that one first."
            )
        yield


def is_held(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        with FileLock(path, timeout=0):
            return False
    except Timeout:
        return True
    except OSError:
        return False  # a read-only copy of the folder, where nothing can be running


def _acquire(path: Path) -> FileLock | None:
    while True:
        path.touch()
        before = _identity(path)
        lock = FileLock(path)
        try:
            lock.acquire(timeout=_PATIENCE_S, poll_interval=_PATIENCE_S / 5)
        except Timeout:
            return None
        if before is not None and before == _identity(path):
            return lock
        # The last holder removed the file meanwhile, and a lock on that one excludes nobody.
        lock.release()


def _identity(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except FileNotFoundError:
        return None
