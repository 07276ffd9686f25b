"""The files in a results folder, read as one record for each participant.

Each sitting writes `ID.RUN.SITTING.jsonl`, where RUN is drawn at random when the participant
first starts. No two computers, and no two processes, ever write a file of the same name, so
folders merge by copying. `ID.RUN.withdrawn` and `ID.RUN.erased` mark a withdrawal.
"""

import json
import re
import secrets
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeVar, cast

from dbstudy.errors import UserError
from dbstudy.experiment.records.entries import Entry, Sitting, TrialRecord, Withdrawal
from dbstudy.experiment.records.ids import id_order
from dbstudy.experiment.records.journal import read_journal, refuse_newer_format
from dbstudy.messages import Option, command_line

CHECK_THE_PLACE = "Check " + Option("study") + " and " + Option("simulated")

Mark = Literal["withdrawn", "erased"]
SomeEntry = TypeVar("SomeEntry")

_FILE_NAME = re.compile(
    r"(?P<id>.+)\.(?P<run>[0-9a-f]{8})\."
    r"((?P<sitting>\d+)-[0-9a-f]{4}\.jsonl|(?P<mark>withdrawn|erased))"
)


@dataclass
class Record:
    """All that is stored of one run. The ID is the one in the files' names."""

    id: str
    run: str = field(default_factory=lambda: secrets.token_hex(4))
    files: list[tuple[int, Path]] = field(default_factory=list)
    """Each sitting's number and file."""
    entries: list[Entry] = field(default_factory=list)
    marks: set[Mark] = field(default_factory=set)
    damage: str | None = None

    def find(self, kind: type[SomeEntry]) -> list[SomeEntry]:
        return [entry for entry in self.entries if isinstance(entry, kind)]

    @property
    def stem(self) -> str:
        return f"{self.id}.{self.run}"

    @property
    def slot(self) -> int | None:
        return next((sitting.slot for sitting in self.find(Sitting)), None)

    @property
    def withdrawn(self) -> bool:
        return bool(self.marks)

    def next_file_name(self) -> str:
        number = max((number for number, _ in self.files), default=0) + 1
        return f"{self.stem}.{number}-{secrets.token_hex(2)}.jsonl"

    def mark_name(self, mark: Mark) -> str:
        return f"{self.stem}.{mark}"

    def require_intact(self) -> None:
        if self.damage:
            raise UserError(
                f"{self.damage} Restore {self.id}'s files from a backup, or leave the participant "
                f"out with {command_line('withdraw', self.id)} and this " + Option("study") + "."
            )


@dataclass
class RecordFolder:
    """What a results folder holds."""

    folder: Path
    simulated: bool
    records: list[Record]
    notes: list[str]
    """On files that were passed over."""

    @property
    def active(self) -> list[Record]:
        return [record for record in self.records if not record.withdrawn]

    def named(self, participant_id: str) -> Record | None:
        """The one record with this ID; a near or doubled ID is refused."""
        if clashes := self.clashes(participant_id):
            raise UserError(clashes[0])
        for record in self.records:
            if record.id == participant_id:
                return record
            if record.id.lower() == participant_id.lower():
                raise UserError(
                    f"{participant_id} differs only in case from {record.id} in {self.folder}. "
                    f"Type {record.id} for that participant, or choose another ID for a new one."
                )
        return None

    def require(self, participant_id: str) -> Record:
        record = self.named(participant_id)
        if record is None:
            raise UserError(
                f"{self.folder} holds no participant {participant_id}. "
                + CHECK_THE_PLACE
                + "; `dbstudy status` lists the IDs."
            )
        return record

    def clashes(self, participant_id: str | None = None) -> list[str]:
        """Runs that share an ID and IDs that share a run, as a merge can leave them."""
        by_id, by_run = defaultdict(list), defaultdict(list)
        for record in self.records:
            by_id[record.id.lower()].append(record)
            by_run[record.run].append(record)
        remedies = (
            (
                by_id,
                "are separate runs under one ID. Give one of them a new ID by changing the "
                "start of its files' names.",
            ),
            (by_run, "are one run under two IDs. Give all those files' names the same start."),
        )
        return [
            f"In {self.folder}, {' and '.join(f'{record.stem}.*' for record in group)} {remedy}"
            for groups, remedy in remedies
            for group in groups.values()
            if len(group) > 1 and participant_id in (None, *(record.id for record in group))
        ]


def read_records(folder: Path, *, simulated: bool) -> RecordFolder:
    records, notes = _group_files(folder)
    kept = []
    for record in records:
        if "erased" not in record.marks:
            _read_files(record)
        elif record.files:
            notes.append(
                f"{record.id} was erased, but a copy has come back into {folder} and is not read. "
                f"Repeat the {command_line('withdraw', Option('erase'))}, here and where the copy "
                "came from."
            )
        if _origins(folder, record) - {simulated}:
            origin = "a person's" if simulated else "a simulated"
            notes.append(f"{folder / record.stem}.* is {origin} record and is left out. Move it.")
        elif record.marks or record.damage or len(record.entries) > len(record.find(Sitting)):
            # With none of these, the write of the consent was cut short: the run never began.
            kept.append(record)
    return RecordFolder(
        folder, simulated, sorted(kept, key=lambda record: id_order(record.id)), notes
    )


def first_sittings(folder: Path) -> Iterator[Sitting]:
    """The first line of each record file that has one, without reading the others."""
    for path in sorted(folder.glob("*.jsonl")):
        with path.open("rb") as file, suppress(ValueError):
            yield Sitting.model_validate_json(file.readline())


def _origins(folder: Path, record: Record) -> set[bool]:
    """For each of the record's files, whether it calls itself simulated."""
    origins = {sitting.simulated for sitting in record.find(Sitting)}
    for mark in record.marks:
        path = folder / record.mark_name(mark)
        with suppress(ValueError, FileNotFoundError):  # a mark counts by its name alone
            fields = json.loads(path.read_bytes())
            refuse_newer_format(fields, path)
            origins.add(Withdrawal.model_validate(fields).simulated)
    return origins


def _group_files(folder: Path) -> tuple[list[Record], list[str]]:
    records: dict[tuple[str, str], Record] = {}
    marks: dict[str, set[Mark]] = defaultdict(set)
    notes = []
    for path in sorted(folder.glob("[!.]*")):
        name = _FILE_NAME.fullmatch(path.name)
        if name is None:
            if path.suffix == ".jsonl" or _holds_stray_records(path):
                notes.append(
                    f"{path} is not read: records lie directly in {folder}, under the names that "
                    "dbstudy gave them."
                )
            continue
        participant_id, run = name["id"], name["run"]
        record = records.setdefault(
            (participant_id, run), Record(participant_id, run, marks=marks[run])
        )
        if name["mark"]:
            record.marks.add(cast(Mark, name["mark"]))
        else:
            record.files.append((int(name["sitting"]), path))
    return list(records.values()), notes


def _holds_stray_records(path: Path) -> bool:
    return path.is_dir() and path.name != "simulated" and any(path.rglob("*.jsonl"))


def _read_files(record: Record) -> None:
    record.files.sort()
    for _, path in record.files:
        entries, damage = read_journal(path)
        record.entries += entries
        record.damage = record.damage or damage
    record.damage = record.damage or _find_gap(record)


def _find_gap(record: Record) -> str | None:
    if not record.files:
        return None
    last, path = record.files[-1]
    place = f"{path.parent / record.stem}.*"
    if missing := set(range(1, last)) - {number for number, _ in record.files}:
        return f"{place} lacks the file of sitting {min(missing)}."
    for expected, trial in enumerate(record.find(TrialRecord), start=1):
        if trial.trial > expected:
            return f"{place} lacks trial {expected}, though later ones are there."
        if trial.trial < expected:
            return (
                f"{place} holds trial {trial.trial} twice. If the run was resumed on two "
                "computers, move one of the two sittings' files elsewhere."
            )
    return None
