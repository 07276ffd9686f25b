"""The window: one logical size on every screen, and its events with their times."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pygame
from pygame.typing import Point

from dbstudy.errors import UserError
from dbstudy.messages import Option, command_line
from dbstudy.window import theme
from dbstudy.window.pen import Pen, has_known_format, new_surface
from dbstudy.window.presenting import present

FRAME_MS = 1000 / 60
_MOTION_MS = 4.0
"""Gaming mice report every millisecond; movements closer in time than this are merged."""
UNSEEN_DRIVERS = ("dummy", "offscreen", "evdev")
_DESKTOP_FURNITURE = (40, 110)
"""Room left for the title bar, borders and task bar."""
_SPOILING = (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED, pygame.WINDOWRESTORED)
"""After these, the screen may no longer hold the last frame."""
_CLOSING_MS = {"cocoa": 1000.0}
"""How long a video driver needs events to take a window away, animations included."""
_NO_DISPLAY = (
    "No display was found, so the window cannot open{reason}. Run this command on a computer "
    "with a screen (over SSH, connect with `ssh -X`). `dbstudy simulate`, "
    f"{command_line('replay', Option('verify'))} and "
    f"{command_line('explore', 'FILE', Option('describe'))} need no display."
)


def now() -> float:
    """Milliseconds on a monotonic clock."""
    return time.perf_counter() * 1000


class Display:
    """Each frame: `for event in events()`, draw with `begin()`'s pen, then `show()`."""

    def __init__(
        self, window: pygame.Window, size: tuple[int, int], fullscreen: bool, monitor: int = 1
    ) -> None:
        self.monitor = monitor
        """The one that the window is on now, counted from 1."""
        self._intact, self._shown_size = False, (0, 0)
        self.window = window
        self.size = size
        self.fullscreen = fullscreen
        self._frame_due = now()
        self._pen = self._fitted_pen(None)

    @property
    def scale(self) -> float:
        """Screen pixels per logical pixel."""
        return self._pen.scale

    def describe(self) -> dict[str, int | float | bool | str]:
        """For the records. The window is measured in pixels, the screen in the system's units."""
        screens, window = pygame.display.get_desktop_sizes(), self._pen.surface.size
        monitor = min(self.monitor, len(screens))  # one may have been unplugged
        screen = screens[monitor - 1]
        return {
            "monitor": monitor,
            "screen_width": screen[0],
            "screen_height": screen[1],
            "window_width": window[0],
            "window_height": window[1],
            "scale": round(self.scale, 4),
            "fullscreen": self.fullscreen,
        }

    def events(self) -> list[pygame.Event]:
        """Wait for the next frame and return what arrived, with `.t` set and `.pos` logical.

        pygame does not pass on SDL's timestamps, so the wait is spent polling for them.
        """
        events: list[pygame.Event] = []
        self._poll(events)
        while now() < self._frame_due - 0.5:
            time.sleep(0.001)
            self._poll(events)
        self._frame_due = max(self._frame_due + FRAME_MS, now())
        return events

    def _poll(self, events: list[pygame.Event]) -> None:
        arrived, t = pygame.event.get(), now()
        for event in arrived:
            event.t = t
            if hasattr(event, "pos"):
                event.pos = self._to_logical(event.pos)
            if event.type in _SPOILING:
                self._intact = False
            elif event.type == pygame.WINDOWDISPLAYCHANGED:
                self.monitor = event.display_index + 1
            elif event.type == pygame.WINDOWCLOSE:
                event = pygame.Event(pygame.QUIT, t=t)
            elif event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
                self._toggle_fullscreen()
            if events and _continues(events[-1], event):
                events.pop()
            events.append(event)

    def _to_logical(self, position: Point) -> tuple[float, float]:
        density, (left, top) = self._pen.density, self._pen.origin
        return (
            float(position[0] * density - left) / self.scale,
            float(position[1] * density - top) / self.scale,
        )

    def _toggle_fullscreen(self) -> None:
        self.fullscreen = not self.fullscreen
        if self.fullscreen:
            self.window.set_fullscreen(desktop=True)
        else:
            self.window.set_windowed()

    def begin(self) -> Pen:
        self._pen = self._fitted_pen(self._pen.surface)
        self._pen.surface.fill(theme.BACKGROUND)
        self._intact = False
        return self._pen

    def show(self) -> None:
        self._show_copy([self._pen.surface.get_rect()])
        self.window.flip()
        self._intact, self._shown_size = True, self._pen.surface.size

    def resume(self) -> Pen | None:
        """In place of `begin`: a pen on the last frame, unless a whole new one is needed."""
        intact = self._intact and self.window.get_surface().size == self._shown_size
        return self._pen if intact else None

    def show_parts(self, parts: Sequence[pygame.FRect]) -> None:
        """In place of `show`, after `resume`."""
        whole = self._pen.surface.get_rect()
        if areas := [area for part in parts if (area := self._pen.pixel_rect(part).clip(whole))]:
            self._show_copy(areas)
            present(self.window, areas)

    def _show_copy(self, areas: Sequence[pygame.Rect]) -> None:
        screen = self.window.get_surface()
        if screen is not self._pen.surface:
            screen.blits([(self._pen.surface, area, area) for area in areas])

    def _fitted_pen(self, previous: pygame.Surface | None) -> Pen:
        surface = self.window.get_surface()
        if not has_known_format(surface):
            reusable = previous is not None and previous.size == surface.size
            surface = previous if previous and reusable else new_surface(surface.size)
        width, height = self.size
        scale = max(0.05, min(surface.width / width, surface.height / height))
        left, top = (surface.width - width * scale) / 2, (surface.height - height * scale) / 2
        pen = Pen(surface, scale, (round(left), round(top)))
        pen.density = surface.width / max(1, self.window.size[0])
        return pen


def _continues(earlier: pygame.Event, later: pygame.Event) -> bool:
    return (
        earlier.type == later.type == pygame.MOUSEMOTION
        and earlier.buttons == later.buttons
        and earlier.t != later.t  # what queued up during a slow frame is a path, not one place
        and earlier.t // _MOTION_MS == later.t // _MOTION_MS
    )


def opening_size(size: tuple[int, int], desktop: tuple[int, int]) -> tuple[int, int]:
    """The logical size, shrunk to fit a small desktop or enlarged in quarters on a big one."""
    room = min((desktop[axis] - _DESKTOP_FURNITURE[axis]) / size[axis] for axis in (0, 1))
    scale = room if room < 1 else max(1.0, int(room * 0.9 * 4) / 4)
    return round(size[0] * scale), round(size[1] * scale)


def require_display() -> None:
    """Start SDL's video, or say that there is no screen."""
    try:
        pygame.display.init()
    except pygame.error as error:
        raise UserError(_NO_DISPLAY.format(reason=f" ({error})")) from error
    # With no screen SDL quietly takes a driver that shows nothing, and we would wait for ever.
    driver = pygame.display.get_driver()
    if driver in UNSEEN_DRIVERS and os.environ.get("SDL_VIDEODRIVER") != driver:
        pygame.display.quit()
        raise UserError(_NO_DISPLAY.format(reason=""))
    if driver == "x11":
        # SDL would pass each frame through OpenGL, which with no graphics card takes most of it.
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")


def monitor_size(monitor: int) -> tuple[int, int]:
    """In the system's units. Call `require_display` first."""
    sizes = pygame.display.get_desktop_sizes()
    if not 1 <= monitor <= len(sizes):
        listed = ", ".join(
            f"{n} ({width} x {height})" for n, (width, height) in enumerate(sizes, 1)
        )
        raise UserError(
            f"There is no monitor {monitor}. Give "
            + Option("monitor")
            + f" one of these: {listed}.",
            option="monitor",
        )
    return sizes[monitor - 1]


def _close(window: pygame.Window) -> None:
    """macOS takes a window off the screen only while events are pumped, and a script goes on."""
    window.destroy()
    end = now() + _CLOSING_MS.get(pygame.display.get_driver(), 0.0)
    pygame.event.pump()
    while now() < end:
        time.sleep(0.01)
        pygame.event.pump()
    pygame.display.quit()


def _icon() -> pygame.Surface:
    pen = Pen.offscreen((64, 64))
    for radius, color in ((28, theme.ACCENT), (23, theme.PAPER), (12, theme.ACCENT)):
        pen.dot((32, 32), radius, color)
    return pen.surface


@contextmanager
def open_display(
    title: str, size: tuple[int, int], *, fullscreen: bool = False, monitor: int = 1
) -> Iterator[Display]:
    """Open a resizable window that shows `size` logical pixels. F11 toggles full screen."""
    require_display()
    desktop = monitor_size(monitor)
    centred = pygame.WINDOWPOS_CENTERED | (monitor - 1)  # as SDL_WINDOWPOS_CENTERED_DISPLAY
    try:
        window = pygame.Window(
            title,
            opening_size(size, desktop),
            (centred, centred),
            hidden=True,
            resizable=True,
            allow_high_dpi=True,
            fullscreen_desktop=fullscreen,
        )
    except pygame.error as error:
        pygame.display.quit()
        raise UserError(_NO_DISPLAY.format(reason=f" ({error})")) from error
    try:
        window.minimum_size = (size[0] // 3, size[1] // 3)
        window.set_icon(_icon())
        # SDL may replace the window when its surface is first asked for, so it is shown after.
        display = Display(window, size, fullscreen, monitor)
        window.show()
        pygame.key.stop_text_input()
        yield display
    finally:
        _close(window)
