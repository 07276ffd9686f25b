import errno
import os
import shutil
from types import SimpleNamespace

import pytest

from dbstudy.errors import UserError
from dbstudy.experiment.records.entries import Answered, Passed, Sitting, TrialStarted
from dbstudy.experiment.records.journal import Journal, SaveError, check_disk, read_journal

ENTRIES = [
    Sitting(
        participant="001",
        slot=1,
        simulated=False,
        software="1",
        platform="any",
        display={"width": 1366},
        study_digest="d",
        stimuli={},
        study={},
    ),
    Passed(step="consent"),
    Answered(
        step="closing",
        part="closing",
        technique=None,
        answers={"text": 'é\n日本\u2028"\ud83d', "code": "007", "age": 7, "skipped": None},
    ),
    TrialStarted(trial=1),
]


@pytest.fixture
def journal(tmp_path):
    journal = Journal(tmp_path / "record.jsonl")
    for entry in ENTRIES:
        journal.append(entry)
    return journal


def test_cut_at_every_byte_every_whole_line_is_read(journal):
    content = journal.path.read_bytes()
    ends = [index for index, byte in enumerate(content) if byte == ord("\n")]
    assert len(ends) == len(ENTRIES)
    for size in range(len(content) + 1):
        journal.path.write_bytes(content[:size])
        assert read_journal(journal.path) == (ENTRIES[: sum(end <= size for end in ends)], None)


@pytest.mark.parametrize(
    "change",
    [
        lambda content: content + bytes(300),
        lambda content: content.replace(b"\n", b"\r\n") + b"\r\n",
        lambda content: b"\xef\xbb\xbf" + content,
    ],
    ids=["zeros after a power cut", "Windows line ends", "byte order mark"],
)
def test_harmless_changes_lose_nothing(journal, change):
    journal.path.write_bytes(change(journal.path.read_bytes()))
    assert read_journal(journal.path) == (ENTRIES, None)


@pytest.mark.parametrize("bad", [b'{"kind":"pas', b"\xff\xfe\x00", b"[1]", b'{"kind":"passed"}'])
def test_damage_in_the_middle_is_reported_with_its_line(journal, bad):
    lines = journal.path.read_bytes().splitlines()
    journal.path.write_bytes(b"\n".join([lines[0], bad, *lines[2:]]))
    entries, damage = read_journal(journal.path)
    assert entries == ENTRIES[:1]
    assert "record.jsonl, line 2" in damage


def test_a_newer_format_is_refused(journal):
    journal.path.write_bytes(journal.path.read_bytes().replace(b'"version":1', b'"version":2'))
    with pytest.raises(UserError, match=r"format 2.*Upgrade"):
        read_journal(journal.path)


@pytest.mark.parametrize("written", [0, 9, 10_000])
def test_a_failed_write_can_be_repeated(journal, monkeypatch, written):
    size = journal.path.stat().st_size

    def fill_the_disk(descriptor):
        os.ftruncate(descriptor, min(size + written, os.fstat(descriptor).st_size))
        raise OSError(errno.ENOSPC, "No space left on device")

    entry = TrialStarted(trial=2)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_the_disk)
        for _ in range(2):
            with pytest.raises(SaveError, match="No space left"):
                journal.append(entry)
    journal.append(entry)
    assert read_journal(journal.path) == ([*ENTRIES, entry], None)


def test_a_file_removed_during_the_sitting_is_written_again(journal):
    journal.path.unlink()
    journal.append(ENTRIES[1])
    assert read_journal(journal.path) == ([*ENTRIES, ENTRIES[1]], None)


def test_a_nearly_full_disk_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=3_000_000))
    with pytest.raises(UserError, match="3 MB free"):
        check_disk(tmp_path)
