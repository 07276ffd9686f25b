import shlex
from contextlib import ExitStack

import pytest
from click.testing import CliRunner

from dbstudy.cli import main
from dbstudy.explore.opening import open_exploration
from dbstudy.window.display import open_display
from dbstudy.window.explorer.regions import SIZE
from support.explorer import Window, script_window, write_plants
from support.web import mock_web


@pytest.fixture(autouse=True)
def _alone(tmp_path, monkeypatch):
    """An empty folder, no screen and no network."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    with mock_web():
        yield


@pytest.fixture
def plants(_alone):
    return write_plants()


@pytest.fixture
def explore(monkeypatch):
    """Run `dbstudy explore ARGUMENTS`, do `actions` in its window, and give what it printed."""

    def run(arguments, *actions, fails=False):
        script_window(monkeypatch, *actions)
        result = CliRunner().invoke(
            main, ["explore", *shlex.split(arguments)], catch_exceptions=False
        )
        assert bool(result.exit_code) == fails, result.output
        return result.output

    return run


@pytest.fixture
def open_window(_alone):
    """Give a `Window` on projected data, with the options of `open_exploration`."""
    with ExitStack() as stack:
        stack.enter_context(open_display("test", SIZE))
        yield lambda projected, **options: Window(
            stack.enter_context(open_exploration(projected, print, **options))
        )
