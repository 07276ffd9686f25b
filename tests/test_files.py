import errno
import os
import sys
from pathlib import Path

import pytest

from dbstudy import files


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "labels.csv"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), files.replacing(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"old"


def test_windows_gets_time_to_let_go_of_a_file(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(), PermissionError()], Path.replace

    def busy(draft, path):
        if refusals:
            raise refusals.pop()
        return replace(draft, path)

    monkeypatch.setattr(Path, "replace", busy)
    monkeypatch.setattr(sys, "platform", "win32")
    with files.replacing(tmp_path / "labels.csv") as file:
        file.write(b"new")
    assert (tmp_path / "labels.csv").read_bytes() == b"new"


@pytest.mark.skipif(os.name != "posix", reason="folders are synced on POSIX only")
def test_a_share_that_cannot_sync_folders_is_accepted_but_a_failing_disk_is_not(
    tmp_path, monkeypatch
):
    codes = [errno.EIO, errno.EINVAL]

    def refuse(descriptor):
        raise OSError(codes.pop(), "refused")

    monkeypatch.setattr(os, "fsync", refuse)
    files.sync_folder(tmp_path)
    with pytest.raises(OSError, match="refused"):
        files.sync_folder(tmp_path)


def test_only_the_oldest_matching_files_are_forgotten(tmp_path):
    for second, name in enumerate(["other.txt", "c.npy", "a.npy", "b.npy"]):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (second, second))
    files.keep_newest(tmp_path, "*.npy", 2)
    assert {path.name for path in tmp_path.iterdir()} == {"other.txt", "a.npy", "b.npy"}
