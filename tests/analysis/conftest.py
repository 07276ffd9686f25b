import contextlib

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from support.trial_tables import REFERENCE, run


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::DeprecationWarning:pingouin")


@pytest.fixture(autouse=True)
def _work_in_tmp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def undrawn(monkeypatch):
    """Drawing is most of a report's time. With this, a figure's files hold only its texts."""

    def write_texts(figure, file, **options):
        file.write("\n".join(text.get_text() for text in figure.findobj(Text)).encode())

    monkeypatch.setattr(Figure, "savefig", write_texts)


@pytest.fixture(scope="session")
def reference_report(tmp_path_factory):
    """The folder and the summary of the reference table, which is synthetic."""
    folder = tmp_path_factory.mktemp("reference")
    with contextlib.chdir(folder):
        summary = run("analyze", "--trials", REFERENCE / "trials.csv", "--simulated")
    return folder / "results/trials-table/simulated/report", summary
