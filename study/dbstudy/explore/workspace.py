"""The folder that holds one data set's work. Only one window has it at a time."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from dbstudy.errors import UserError
from dbstudy.explore.work import Brushwork, DataSignature, ViewState, Work, read_work, write_work
from dbstudy.messages import Option, Words

WORK_FILE, LABELS_FILE, PICTURE_FILE = "work.json", "labels.csv", "view.png"
_REPLACED_FILES = (WORK_FILE, LABELS_FILE, PICTURE_FILE)
_LOCK_FILE = ".work.lock"


@dataclass(frozen=True)
class Workspace:
    folder: Path
    opened: Work
    """The work as it was found, or blank."""
    notes: tuple[Words, ...]


class _Unavailable(UserError):
    """A folder that has to be left alone."""


@contextmanager
def open_workspace(
    first: Path, origin: DataSignature, out: Path | None = None, inputs: Sequence[Path] = ()
) -> Iterator[Workspace]:
    """Take `out`, or else one of `first`, `first`-2, …: the one with this work, or a free one.

    Work on other data or with other options is never applied or replaced, nor any of `inputs`.
    """
    folder = out or _folder_with(first, origin)
    passed_over: list[Words] = []
    if folder is None:
        folder, lock, work = _take_new_folder(first, origin, inputs, passed_over)
    else:
        try:
            lock, work = _take(folder, origin, inputs)
        except _Unavailable as reason:
            raise UserError(
                reason.words + " To start afresh, name another folder with " + Option("out") + "."
            ) from None
    try:
        write_work(folder / WORK_FILE, work)
        yield Workspace(folder, work, (*passed_over, _greeting(folder, work)))
    finally:
        lock.release()


def _greeting(folder: Path, work: Work) -> str:
    if work.brushes.is_untouched:
        return f"Your work is saved in {folder} as you go."
    return f"Reopened your work in {folder}."


def default_folder(results: Path, name: str) -> Path:
    safe = re.sub(r"[^\w-]+", "-", name)[:60].strip("-")
    return results / "explore" / (safe or "data")


def _folder_with(first: Path, origin: DataSignature) -> Path | None:
    for path in sorted(first.parent.glob(f"{first.name}*/{WORK_FILE}")):
        ours = re.fullmatch(r"(-\d+)?", path.parent.name[len(first.name) :])
        if ours and read_work(path).origin == origin:
            return path.parent
    return None


def _take_new_folder(
    first: Path, origin: DataSignature, inputs: Sequence[Path], passed_over: list[Words]
) -> tuple[Path, FileLock, Work]:
    folder = first
    numbers = count(2)
    while True:
        try:
            return folder, *_take(folder, origin, inputs)
        except _Unavailable as reason:
            passed_over.append(reason.words)
            folder = first.with_name(f"{first.name}-{next(numbers)}")


def _take(folder: Path, origin: DataSignature, inputs: Sequence[Path]) -> tuple[FileLock, Work]:
    _check_inputs_are_safe(folder, inputs)
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / _LOCK_FILE, timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise _Unavailable(f"{folder} is open in another window, which keeps it.") from None
    try:
        return lock, _work_in(folder, origin)
    except BaseException:
        lock.release()
        raise


def _check_inputs_are_safe(folder: Path, inputs: Sequence[Path]) -> None:
    targets = [folder / name for name in _REPLACED_FILES if (folder / name).exists()]
    for path in inputs:
        if any(path.samefile(target) for target in targets):
            raise _Unavailable(f"Saving in {folder} would replace the input {path}.")
        if folder.resolve().is_relative_to(path.resolve()):
            raise UserError(
                f"Saving in {folder} would add files to the input folder {path}. "
                "Name a folder outside it with " + Option("out") + "."
            )


def _work_in(folder: Path, origin: DataSignature) -> Work:
    blank = Work(origin=origin, brushes=Brushwork.blank(origin.points), view=ViewState())
    if not (folder / WORK_FILE).exists():
        for name in _REPLACED_FILES:
            if (folder / name).exists():
                raise _Unavailable(f"{folder} has a {name} but no {WORK_FILE}; it is left alone.")
        return blank
    saved = read_work(folder / WORK_FILE)
    if saved.origin == origin:
        return saved
    if saved.brushes.is_untouched:
        return blank
    raise _Unavailable(
        f"{folder} holds work on other data or options "
        f"({'; '.join(saved.origin.differences(origin))}) and is left as it is. "
        + Option("import_labels", folder / LABELS_FILE)
        + " carries its brushes over."
    )
