import contextlib
import gc
import os
import shutil

import pytest
from filelock import FileLock

# Idle threads would spin, and take the cores from the other test processes.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")
os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")


def pytest_collection_finish():
    gc.freeze()  # or each full collection walks through every library again


@pytest.fixture(scope="session", autouse=True)
def _session_cache(tmp_path_factory):
    """Keeps fixtures that outlive one test out of the user's real cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DBSTUDY_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("DBSTUDY_CACHE", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def undrawn(monkeypatch):
    """Drawing is most of a report's time. With this, a figure's files hold only its texts."""
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    def write_texts(figure, file, **options):
        file.write("\n".join(text.get_text() for text in figure.findobj(Text)).encode())

    monkeypatch.setattr(Figure, "savefig", write_texts)


@pytest.fixture(scope="session")
def lab_template(tmp_path_factory):
    """A folder with tiny.toml and its stimuli, made once for all xdist workers. Only read it."""
    from dbstudy.stimuli.generate import generate_stimuli
    from support.tiny_study import write_tiny_study

    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder = shared / "lab-template"
    with FileLock(shared / "lab-template.lock"):
        if not folder.exists():
            draft = tmp_path_factory.mktemp("lab-draft")
            with contextlib.chdir(draft):
                generate_stimuli(write_tiny_study(), jobs=1)
            draft.rename(folder)
    return folder


@pytest.fixture
def lab(lab_template, tmp_path, monkeypatch):
    """Work in a fresh folder that holds tiny.toml and its stimuli. Gives the study."""
    from dbstudy.catalog.finding import load_study

    shutil.copytree(lab_template, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return load_study("tiny.toml")
