import contextlib
import shutil
from pathlib import Path

import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.window.display import open_display
from support.sitter import Sitter

VARIED = """\
version = 2
participants = 4

[factors]
technique = ["distortion_aware", "m_ball"]
drawing = ["snippets", "dots"]
relocation = ["timed", "paced"]

[controlled]
data = ["mnist-5k", "optdigits"]

[fixed]
distortion = "pca"
points = 12

[stimuli]
training_per_block = 1
training_points = 12
"""


@pytest.fixture
def display(monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    with open_display("test", (1000, 640)) as opened:
        yield opened


@pytest.fixture
def sitter(monkeypatch):
    return Sitter(monkeypatch)


@pytest.fixture(scope="session")
def varied_template(tmp_path_factory):
    folder = tmp_path_factory.mktemp("varied")
    with contextlib.chdir(folder):
        Path("tiny.toml").write_text(VARIED, encoding="utf-8")
        generate_stimuli(load_study("tiny.toml"), jobs=1)
    return folder


@pytest.fixture
def varied(varied_template, tmp_path, monkeypatch):
    """As `lab`, with a version 2 study whose conditions change from trial to trial."""
    shutil.copytree(varied_template, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return load_study("tiny.toml")
