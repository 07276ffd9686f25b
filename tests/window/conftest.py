import pytest

from dbstudy.window.display import open_display
from support.sitter import Sitter


@pytest.fixture
def display(monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    with open_display("test", (1000, 640)) as opened:
        yield opened


@pytest.fixture
def sitter(monkeypatch):
    return Sitter(monkeypatch)
