"""The folder that holds one data set's work. Only one window has it at a time."""

import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

from dbstudy.errors import UserError
from dbstudy.explore.released_work import Upgrade
from dbstudy.explore.work import (
    VERSION,
    Brushwork,
    DataSignature,
    ViewState,
    Work,
    read_work,
    write_work,
)
from dbstudy.locking import claim, marker_advice
from dbstudy.messages import Option, Words, joined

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
    first: Path,
    origin: DataSignature,
    out: Path | None = None,
    inputs: Sequence[Path] = (),
    upgrade: Upgrade = lambda saved: None,
) -> Iterator[Workspace]:
    """Take `out`, or else one of `first`, `first`-2, …: the one with this work, or a free one.

    Work on other data or with other options is never applied or replaced, nor any of `inputs`.
    """
    notes: list[Words] = []

    def find_work(folder: Path) -> Work:
        return _work_in(folder, origin, upgrade, notes)

    folder = out or _folder_with(first, origin, upgrade)
    if folder is None:
        folder, lock, work = _take_new_folder(first, find_work, inputs, notes)
    else:
        try:
            lock, work = _take(folder, find_work, inputs)
        except _Unavailable as reason:
            remedy = " To start afresh, name another folder with " + Option("out") + "."
            raise UserError(reason.words + remedy) from None
    with lock:
        write_work(folder / WORK_FILE, work)
        yield Workspace(folder, work, (*notes, _greeting(folder, work)))


def _greeting(folder: Path, work: Work) -> str:
    if work.brushes.is_untouched:
        return f"Your work is saved in {folder} as you go."
    return f"Reopened your work in {folder}."


def default_folder(results: Path, name: str) -> Path:
    safe = re.sub(r"[^\w-]+", "-", name)[:60].strip("-")
    return results / "explore" / (safe or "data")


def saved_work(first: Path, out: Path | None = None) -> dict[Path, Work]:
    """The work that `open_workspace` chooses from, by its folder."""
    if out:
        return {out: read_work(out / WORK_FILE)} if (out / WORK_FILE).exists() else {}
    return {
        path.parent: read_work(path)
        for path in sorted(first.parent.glob(f"{first.name}*/{WORK_FILE}"))
        if re.fullmatch(r"(-\d+)?", path.parent.name[len(first.name) :])
    }


def _folder_with(first: Path, origin: DataSignature, upgrade: Upgrade) -> Path | None:
    found = saved_work(first)
    exact = (folder for folder, work in found.items() if work.origin == origin)
    upgradable = (folder for folder, work in found.items() if upgrade(work))
    return next(chain(exact, upgradable), None)


def _take_new_folder(
    first: Path, find_work: Callable[[Path], Work], inputs: Sequence[Path], passed_over: list[Words]
) -> tuple[Path, ExitStack, Work]:
    folder = first
    numbers = count(2)
    while True:
        try:
            return folder, *_take(folder, find_work, inputs)
        except _Unavailable as reason:
            passed_over.append(reason.words)
            folder = first.with_name(f"{first.name}-{next(numbers)}")


def _take(
    folder: Path, find_work: Callable[[Path], Work], inputs: Sequence[Path]
) -> tuple[ExitStack, Work]:
    _check_inputs_are_safe(folder, inputs)
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as lock:
        if not lock.enter_context(claim(folder / _LOCK_FILE)):
            advice = marker_advice(folder / _LOCK_FILE)
            raise _Unavailable(f"{folder} is open in another window, which keeps it.{advice}")
        work = find_work(folder)
        return lock.pop_all(), work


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


def _work_in(folder: Path, origin: DataSignature, upgrade: Upgrade, notes: list[Words]) -> Work:
    blank = Work(origin=origin, brushes=Brushwork.blank(origin.points), view=ViewState())
    if not (folder / WORK_FILE).exists():
        for name in _REPLACED_FILES:
            if (folder / name).exists():
                raise _Unavailable(f"{folder} has a {name} but no {WORK_FILE}; it is left alone.")
        return blank
    saved = read_work(folder / WORK_FILE)
    if saved.origin == origin:
        return saved.model_copy(update={"version": VERSION})
    if saved.brushes.is_untouched:
        return blank
    if upgraded := upgrade(saved):
        copy = shutil.copyfile(folder / WORK_FILE, folder / f"work-v{saved.version}.json")
        notes.append(
            "An earlier dbstudy, which had other rules for this file, saved this work. Its brushes "
            f"are carried over to the same rows, and its own file is kept as {copy.name}."
        )
        return upgraded
    raise _Unavailable(
        f"{folder} holds work on other data or options ("
        + joined("; ", saved.origin.differences(origin))
        + ") and is left as it is. "
        + Option("import_labels", folder / LABELS_FILE)
        + " carries its brushes over."
    )
