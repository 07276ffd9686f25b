"""Where things are stored, and writing them so that a crash leaves no half file."""

import errno
import hashlib
import os
import secrets
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import platformdirs

_WINDOWS_RETRIES = 10


def stimuli_folder(study_name: str, root: Path) -> Path:
    return root / "stimuli" / study_name


def results_folder(study_name: str, root: Path = Path(), *, simulated: bool = False) -> Path:
    folder = root / "results" / study_name
    return folder / "simulated" if simulated else folder


def cache_folder() -> Path:
    """Holds only what can be computed or downloaded again."""
    return Path(os.environ.get("DBSTUDY_CACHE") or platformdirs.user_cache_dir("dbstudy", False))


def expand_home(path: str | Path) -> Path:
    """A name that only starts with a tilde, such as Excel's ~$book.xlsx, stays as it is."""
    if Path(path).parts[:1] != ("~",) and (sys.platform == "win32" or Path(path).exists()):
        return Path(path)  # Windows would take whatever follows the tilde for a user's name
    try:
        return Path(path).expanduser()
    except RuntimeError:
        return Path(path)


def keep_newest(folder: Path, pattern: str, most: int) -> None:
    """Delete all but the `most` files that were written last, of those that match."""
    for path in sorted(folder.glob(pattern), key=lambda path: path.stat().st_mtime)[:-most]:
        path.unlink()


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def sync_file(descriptor: int) -> None:
    """Make what was written survive a power cut."""
    os.fsync(descriptor)
    if sys.platform == "darwin":
        import fcntl

        # There, fsync stops at the drive's cache. Not every file system can go further.
        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)


def sync_folder(folder: Path) -> None:
    """Make a new or renamed entry survive a power cut. Windows and some shares cannot."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):
                raise
        finally:
            os.close(descriptor)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write a file that takes the place of `path` only once it is whole and on disk."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            sync_file(file.fileno())
        patiently(lambda: draft.replace(path))
        sync_folder(path.parent)
    finally:
        draft.unlink(missing_ok=True)


def patiently(write: Callable[[], object]) -> None:
    """Windows refuses a write while a virus scanner or a sync client has a look at the file."""
    for _ in range(_WINDOWS_RETRIES if sys.platform == "win32" else 0):
        with suppress(PermissionError):
            write()
            return
        time.sleep(0.1)
    write()
