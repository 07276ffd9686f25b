"""A file of JSON lines that only grows, and is on disk before a write returns."""

import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from dbstudy.errors import UserError
from dbstudy.experiment.records.entries import ENTRY, FORMAT_VERSION, Entry, Sitting
from dbstudy.files import patiently, sync_file, sync_folder

NEEDED_MEGABYTES = 50


class SaveError(UserError):
    """A write failed. Repeating the call that raised this loses and doubles nothing."""


class Journal:
    """Writes one new file. No later process adds to it, so a torn line stays the last."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._saved = b""

    @property
    def is_empty(self) -> bool:
        return not self._saved

    def append(self, *entries: Entry) -> None:
        content = self._saved + b"".join(_encode(entry) for entry in entries)
        try:
            patiently(lambda: self._extend_to(content))
        except OSError as error:
            raise SaveError(
                f"Could not save to {self.path}: {error.strerror or error}. Free some space, or "
                "reconnect the disk or make it writable, and try again. What was saved before "
                "is safe."
            ) from error
        self._saved = content

    def _extend_to(self, content: bytes) -> None:
        with self.path.open("ab") as file:
            # Longer after a failed write; shorter if the file was removed or replaced meanwhile.
            size = file.tell()
            kept = min(size, len(self._saved))
            if kept < size:
                file.truncate(kept)
            file.write(content[kept:])
            file.flush()
            sync_file(file.fileno())
        if not kept:
            sync_folder(self.path.parent)


def _encode(entry: Entry) -> bytes:
    # Escaping to ASCII lets any text through, even half of a surrogate pair from a keyboard.
    line = json.dumps({"kind": entry.kind, **entry.model_dump()}, separators=(",", ":"))
    return line.encode("ascii") + b"\n"


def read_journal(path: Path) -> tuple[list[Entry], str | None]:
    """Return the entries up to the first damaged line, and what is wrong with that line.

    A last line that is not whole is no damage: its write was cut short.
    """
    lines = path.read_bytes().rstrip().splitlines()
    entries: list[Entry] = []
    for number, line in enumerate(lines, start=1):
        try:
            fields = json.loads(line)
        except ValueError:
            torn = number == len(lines)
            return entries, None if torn else f"{path}, line {number}, is damaged: it is not JSON."
        if number == 1:
            refuse_newer_format(fields, path)
        try:
            entry = ENTRY.validate_python(fields)
        except ValidationError as error:
            return entries, f"{path}, line {number}, is damaged: {_first_fault(error)}."
        if isinstance(entry, Sitting) != (number == 1):
            return entries, f"{path}, line {number}, is out of place: lines were lost or moved."
        entries.append(entry)
    return entries, None


def _first_fault(error: ValidationError) -> str:
    fault = error.errors()[0]
    return ": ".join([*map(str, fault["loc"][1:2]), fault["msg"]])


def refuse_newer_format(fields: Any, path: Path) -> None:
    version = fields.get("version") if isinstance(fields, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise UserError(
            f"{path} has record format {version}, and this dbstudy reads up to {FORMAT_VERSION}. "
            "Upgrade dbstudy."
        )


def check_disk(folder: Path) -> None:
    """Find a full or read-only disk before a participant has spent any time."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(bytes(4096))
            probe.flush()
            sync_file(probe.fileno())
        free_megabytes = shutil.disk_usage(folder).free // 10**6
    except OSError as error:
        raise UserError(
            f"Records cannot be written to {folder}: {error.strerror or error}. Make the folder "
            "writable, free some space, or work in a folder on another disk."
        ) from error
    if free_megabytes < NEEDED_MEGABYTES:
        raise UserError(
            f"The disk that holds {folder} has {free_megabytes} MB free, and a run asks for "
            f"{NEEDED_MEGABYTES} MB. Free some space first."
        )
