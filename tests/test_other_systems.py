"""What Windows does differently, as far as it can be brought about on any system."""

import ntpath
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

from dbstudy import files
from dbstudy.cli import main
from dbstudy.experiment.records.entries import Passed
from dbstudy.experiment.records.journal import Journal


def test_a_record_waits_for_a_sync_client(tmp_path, monkeypatch):
    journal = Journal(tmp_path / "record.jsonl")
    refusals, really_open = [PermissionError(), PermissionError()], Path.open

    def busy(path, *arguments, **options):
        if refusals:
            raise refusals.pop()
        return really_open(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", busy)
    monkeypatch.setattr(sys, "platform", "win32")
    journal.append(Passed(step="consent"))
    assert journal.path.read_text().count("consent") == 1


def test_wildcards_reach_the_program_as_they_were_typed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("genes.csv").write_text("gene1,gene2,age\n1,2.5,7\n3,1.5,9\n2,0.5,4\n4,4.5,6\n")
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    arguments = ["explore", "genes.csv", "--describe", "--features", "gene*"]
    monkeypatch.setattr(sys, "argv", ["dbstudy", *arguments])
    main(standalone_mode=False)
    assert "4 rows, 2 features" in capsys.readouterr().out


def test_excels_lock_file_is_not_taken_for_a_home_folder(monkeypatch):
    monkeypatch.setenv("USERPROFILE", "/users/me")
    monkeypatch.setenv("USERNAME", "me")
    monkeypatch.setattr(Path, "expanduser", lambda path: Path(ntpath.expanduser(str(path))))
    monkeypatch.setattr(sys, "platform", "win32")
    assert files.expand_home("~$book.xlsx") == Path("~$book.xlsx")
    assert files.expand_home("~/book.xlsx") == Path("/users/me/book.xlsx")


def test_a_pipe_in_a_legacy_code_page_gets_signs_spelt_out():
    script = "from dbstudy.cli import main; main.callback(); print('η²ₚ ≥ −.5, ε, é, 数')"
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    printed = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert printed.stdout.decode("cp1252").strip() == r"eta²p >= -.5, epsilon, é, \u6570"


@pytest.mark.parametrize("error", ["ImportError('DLL load failed')", "OSError('no llvmlite.dll')"])
def test_a_library_that_cannot_load_is_named_without_a_traceback(tmp_path, error):
    (tmp_path / "numba.py").write_text(f"raise {error}")
    command = [sys.executable, "-m", "dbstudy", "schedule"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 1
    assert ended.stderr.startswith("Error: numba cannot be loaded")
