"""Where things are stored, and writing them so that a crash leaves no half file."""

import hashlib
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import platformdirs


def stimuli_folder(study_name: str) -> Path:
    return Path("stimuli") / study_name


def results_folder(study_name: str, *, simulated: bool = False) -> Path:
    folder = Path("results") / study_name
    return folder / "simulated" if simulated else folder


def cache_folder() -> Path:
    """Holds only what can be computed or downloaded again."""
    return Path(os.environ.get("DBSTUDY_CACHE") or platformdirs.user_cache_dir("dbstudy", False))


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def sync_folder(folder: Path) -> None:
    """Make a new or renamed entry survive a power cut. Windows cannot open a folder to do so."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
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
            os.fsync(file.fileno())
        draft.replace(path)
        sync_folder(path.parent)
    finally:
        draft.unlink(missing_ok=True)
