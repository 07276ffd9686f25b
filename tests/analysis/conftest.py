import contextlib
import os

import pytest
from filelock import FileLock

from support.trial_tables import REFERENCE, run


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::DeprecationWarning:pingouin")


@pytest.fixture(autouse=True)
def _work_in_tmp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def reference_report(tmp_path_factory):
    """The folder and the summary of the reference table, which is synthetic. Only read it."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    summary = shared / "reference-summary.txt"
    with FileLock(shared / "reference.lock"), contextlib.chdir(shared):
        if not summary.exists():
            output = run("analyze", "--trials", REFERENCE / "trials.csv", "--simulated")
            summary.write_text(output, encoding="utf-8")
    return shared / "results/trials-table/simulated/report", summary.read_text(encoding="utf-8")
