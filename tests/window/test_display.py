import os
import subprocess
import sys

import pygame
import pytest

from dbstudy.errors import UserError
from dbstudy.window import display as display_module
from dbstudy.window import environment
from dbstudy.window.display import Display, open_display, opening_size
from dbstudy.window.pen import new_surface
from dbstudy.window.presenting import _sdl


class HighDensityWindow:
    """As on a Retina screen: the mouse and the size are in points, the surface in pixels."""

    size = (1000, 800)
    surface = new_surface((2000, 1600))

    def get_surface(self):
        return self.surface


def logical_place(display, position):
    pygame.event.post(pygame.Event(pygame.MOUSEMOTION, pos=position, buttons=(0, 0, 0)))
    return [event.pos for event in display.events() if event.type == pygame.MOUSEMOTION][-1]


@pytest.mark.parametrize(
    ("window", "position"),
    [((1000, 640), (20, 20)), ((2400, 1280), (240, 40)), ((500, 700), (10, 200))],
)
def test_the_canvas_has_one_logical_size_in_any_window(display, window, position):
    display.window.size = window
    display.begin()
    assert logical_place(display, position) == pytest.approx((20, 20))
    assert display.describe()["window_width"] == window[0]


@pytest.mark.usefixtures("display")
def test_a_high_density_screen_is_drawn_finer_and_pointed_at_alike():
    display = Display(HighDensityWindow(), (1000, 640), fullscreen=False)
    assert display.scale == 2
    assert logical_place(display, (20, 100)) == pytest.approx((20, 20))


def test_the_window_fits_the_desktop():
    assert opening_size((1000, 640), (1366, 768)) == (1000, 640)
    assert opening_size((1000, 640), (1280, 590)) == (750, 480)
    assert opening_size((1000, 640), (3840, 2160)) == (2750, 1760)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_is_said_and_not_waited_for(tmp_path):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER")
    env = {name: value for name, value in os.environ.items() if name not in hidden}
    env["XDG_RUNTIME_DIR"] = str(tmp_path)
    code = "from dbstudy.window.display import require_display; require_display()"
    ended = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert "UserError: No display was found" in ended.stderr


def test_pygame_beside_pygame_ce_is_explained(tmp_path, monkeypatch):
    details = tmp_path / "pygame-2.6.1.dist-info"
    details.mkdir()
    (details / "METADATA").write_text("Name: pygame\nVersion: 2.6.1\n", encoding="utf-8")
    environment.prepare_pygame()
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(UserError, match="pip uninstall -y pygame pygame-ce"):
        environment.prepare_pygame()


@pytest.fixture
def two_monitors(monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.setattr(pygame.display, "get_desktop_sizes", lambda: [(1366, 768), (2560, 1440)])


@pytest.mark.usefixtures("two_monitors")
def test_the_monitor_in_use_is_described_also_after_a_move():
    def screen():
        return [display.describe()[key] for key in ("monitor", "screen_width")]

    with open_display("test", (1000, 640), monitor=2) as display:
        assert (screen(), display.window.size) == ([2, 2560], (1750, 1120))
        pygame.event.post(pygame.Event(pygame.WINDOWDISPLAYCHANGED, display_index=0))
        display.events()
        assert screen() == [1, 1366]


@pytest.mark.usefixtures("two_monitors")
def test_a_missing_monitor_is_refused_with_those_that_there_are():
    listed = r"1 \(1366 x 768\), 2 \(2560 x 1440\)"
    with pytest.raises(UserError, match=listed), open_display("test", (1000, 640), monitor=3):
        pass


def test_on_macos_events_are_pumped_after_the_window_is_destroyed(sitter, monkeypatch):
    """Only then does it leave the screen. This shows the calls; it cannot show a Mac's answer."""
    pumped = []
    with open_display("test", (1000, 640)) as display:
        number = display.window.id
        monkeypatch.setattr(pygame.display, "get_driver", lambda: "cocoa")
        monkeypatch.setattr(
            pygame.event,
            "pump",
            lambda: pumped.append((display_module.now(), _sdl().SDL_GetWindowFromID(number))),
        )
        assert _sdl().SDL_GetWindowFromID(number)
    times, windows = zip(*pumped, strict=True)
    assert not any(windows)
    assert times[-1] - times[0] >= 500
