"""A virtual screen with a mouse and a keyboard, for tests that drive the real window."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from PIL import ImageGrab

needs_xvfb = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool"
)


def wait_until(condition, what, seconds=120):
    """Return the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return value


class Screen:
    """After `find_window`, positions are in the window's logical coordinates."""

    def __init__(self, name):
        self.name = name
        self.env = {**os.environ, "DISPLAY": name, "SDL_VIDEODRIVER": "x11"}
        self.processes = []
        self.window = None
        self.origin, self.scale = (0, 0), 1.0

    def launch(self, *arguments, **options):
        """Start `dbstudy ARGUMENTS` on this screen; it is killed when the screen closes."""
        command = [sys.executable, "-m", "dbstudy", *arguments]
        self.processes.append(subprocess.Popen(command, env=self.env, **options))
        return self.processes[-1]

    def xdotool(self, *arguments):
        command = ["xdotool", *map(str, arguments)]
        return subprocess.run(command, env=self.env, capture_output=True, text=True).stdout

    def find_window(self, logical_size):
        def search():
            if self.processes and self.processes[-1].poll() is not None:
                raise RuntimeError("the program ended before its window was found")
            # By class, as xdotool cannot read the title in the encoding that SDL gives it.
            return self.xdotool("search", "--onlyvisible", "--class", ".").split()

        self.window = wait_until(search, "the window")[0]
        self.xdotool("windowfocus", self.window)  # there is no window manager to do it
        lines = self.xdotool("getwindowgeometry", "--shell", self.window).split()
        box = {name: int(value) for name, value in (line.split("=") for line in lines)}
        width, height = logical_size
        self.scale = min(box["WIDTH"] / width, box["HEIGHT"] / height)
        self.origin = (
            box["X"] + (box["WIDTH"] - width * self.scale) / 2,
            box["Y"] + (box["HEIGHT"] - height * self.scale) / 2,
        )

    def to_pixel(self, x, y):
        return round(self.origin[0] + x * self.scale), round(self.origin[1] + y * self.scale)

    def move(self, x, y):
        self.xdotool("mousemove", *self.to_pixel(x, y))

    def click(self, x, y, button=1):
        self.xdotool("mousemove", *self.to_pixel(x, y), "click", button)

    def drag(self, *points, pause=0.02):
        self.move(*points[0])
        self.xdotool("mousedown", 1)
        for point in points[1:]:
            time.sleep(pause)
            self.move(*point)
        self.xdotool("mouseup", 1)

    def key(self, *keys):
        self.xdotool("key", *keys)

    def screenshot(self):
        return ImageGrab.grab(xdisplay=self.name)

    def color_at(self, x, y):
        return self.screenshot().getpixel(self.to_pixel(x, y))


@contextmanager
def virtual_screen(width=1366, height=768):
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", f"{width}x{height}x24"]
    server = subprocess.Popen(
        [*command, "-nolisten", "tcp", "-noreset"], pass_fds=[writer], stderr=subprocess.DEVNULL
    )
    os.close(writer)
    with os.fdopen(reader) as pipe:
        screen = Screen(f":{pipe.readline().strip()}")
    try:
        yield screen
    finally:
        for process in screen.processes:
            process.kill()
            process.wait()
        server.terminate()
        server.wait()
