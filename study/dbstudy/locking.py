"""Claims that keep two processes from the same work. A claim ends when its process dies."""

import errno
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLock, Timeout

# Long enough to outlast another process that only looks whether the lock is held.
_PATIENCE_S = 0.1
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


def has_system_locks(folder: Path) -> bool:
    """Some network drives have none. There, a claim is a marker file that names its process."""
    if sys.platform != "win32":
        import fcntl

        with tempfile.TemporaryFile(dir=folder) as probe:
            try:
                fcntl.flock(probe, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                if error.errno not in _NO_LOCKS:
                    raise
                return False
    return True


@contextmanager
def claim(path: Path) -> Iterator[bool]:
    """Yield whether the lock was free and is now held. Its file is gone afterwards."""
    native = has_system_locks(path.parent)
    lock = _acquire_native(path) if native else _acquire(SoftFileLock(_marker(path)))
    if lock is None:
        yield False
        return
    try:
        yield True
    finally:
        with suppress(OSError):  # Windows removes it on release instead, as a marker does
            path.unlink()
        lock.release()


def is_held(path: Path) -> bool:
    if not path.exists() and not _marker(path).exists():
        return False
    try:
        native = has_system_locks(path.parent)
        with FileLock(path, timeout=0) if native else SoftFileLock(_marker(path), _PATIENCE_S):
            return False
    except Timeout:
        return True
    except OSError:
        return False  # a read-only copy of the folder, where nothing can be running


def marker_advice(path: Path) -> str:
    """A marker left by a crash on another computer cannot be told from a live one."""
    return f" If none is running, delete {_marker(path)}." if _marker(path).exists() else ""


def _marker(path: Path) -> Path:
    return path.with_name(f"{path.name}.held")


def _acquire(lock: BaseFileLock) -> BaseFileLock | None:
    try:
        lock.acquire(timeout=_PATIENCE_S, poll_interval=_PATIENCE_S / 5)
    except Timeout:
        return None
    return lock


def _acquire_native(path: Path) -> BaseFileLock | None:
    while True:
        path.touch()
        before = _identity(path)
        lock = _acquire(FileLock(path))
        if lock is None or (before is not None and before == _identity(path)):
            return lock
        # The last holder removed the file meanwhile, and a lock on that one excludes nobody.
        lock.release()


def _identity(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except FileNotFoundError:
        return None
