"""A small table of three clusters, and a user for the explorer's window."""

from pathlib import Path

import numpy as np
import pandas as pd

from dbstudy.window.display import Display, now
from dbstudy.window.explorer.app import Explorer
from dbstudy.window.explorer.layer import painting_at_once
from dbstudy.window.explorer.regions import CANVAS, SIZE
from dbstudy.window.pen import Pen

import pygame  # isort: skip  (after dbstudy.window has prepared it)

CORNERS = {"a": (0, 0), "b": (10, 0), "c": (0, 10)}
ON_SCREEN = {
    "a": (CANVAS.left + 45, 563),
    "b": (CANVAS.right - 45, 563),
    "c": (CANVAS.left + 45, 53),
}
"""Where each cluster's middle is drawn, with x and y as the projection."""


def write_plants(path="plants.csv"):
    """Three clusters of 20 rows, mixed together. A row's ID starts with its cluster's letter."""
    random = np.random.default_rng(0)
    kinds = np.tile(list(CORNERS), 20)
    centres = np.array([CORNERS[kind] for kind in kinds])
    places = centres + random.uniform(-0.5, 0.5, centres.shape)
    sizes = centres + random.normal(0, 0.3, centres.shape)
    table = pd.DataFrame(np.hstack([places, sizes]).round(3), columns=["x", "y", "height", "mass"])
    table.insert(0, "id", [f"{kind}{row:02}" for row, kind in enumerate(kinds)])
    table.to_csv(path, index=False)
    return table


def read_labels(folder="results/explore/plants"):
    return pd.read_csv(Path(folder) / "labels.csv", keep_default_na=False, dtype=str)


def move(position, held=False):
    return [pygame.Event(pygame.MOUSEMOTION, pos=position, buttons=(held, 0, 0))]


def drag(start, *path):
    """With no path, a click."""
    end = path[-1] if path else start
    return [
        *move(start),
        pygame.Event(pygame.MOUSEBUTTONDOWN, pos=start, button=1),
        *(event for position in path for event in move(position, held=True)),
        pygame.Event(pygame.MOUSEBUTTONUP, pos=end, button=1),
    ]


def paint(kind):
    """A stroke that covers one cluster, for the similarity technique."""
    x, y = ON_SCREEN[kind]
    return drag((x - 20, y - 20), (x + 20, y - 20), (x + 20, y + 20), (x - 20, y + 20))


def key(name, mod=0):
    """With no text, which only a real window can supply; see test_real_window.py."""
    code = ord(name) if len(name) == 1 else getattr(pygame, f"K_{name}")
    scancode = getattr(pygame, f"KSCAN_{name.upper()}", 0)
    down = pygame.Event(pygame.KEYDOWN, key=code, mod=mod, scancode=scancode)
    return [down, pygame.Event(pygame.KEYUP, key=code, mod=0, scancode=scancode)]


def ctrl(name):
    return key(name, pygame.KMOD_CTRL)


def rename(text):
    return [*key("F2"), pygame.Event(pygame.TEXTINPUT, text=text), *key("RETURN")]


def script_window(monkeypatch, *actions):
    """The next window gets one of `actions` a frame, and is then closed."""
    frames = iter([*actions, [pygame.Event(pygame.QUIT)]])

    def events(_display):
        batch = next(frames)
        for event in batch:
            event.t = now()
        return batch

    monkeypatch.setattr(Display, "events", events)


def wheel(steps):
    return [pygame.Event(pygame.MOUSEWHEEL, x=0, y=steps, flipped=False)]


class Window:
    """An explorer on a clock of the test's own."""

    def __init__(self, opened):
        self.projected, self.session = opened.scatterplot.projected, opened.session
        self.explorer = Explorer(opened, start=0.0)
        self.controller, self.panel = self.explorer.controller, self.explorer.views.panel
        self.camera = self.controller.camera
        self.t = 0.0

    def do(self, *actions):
        for event in (event for action in actions for event in action):
            event.t = self.t = self.t + 10
            self.explorer.handle(event)

    def click(self, button):
        self.look()  # buttons learn whether they are enabled as they are drawn
        buttons = self.explorer.toolbar.buttons | self.panel.buttons
        self.do(drag(buttons[button].rect.center))

    def frame(self, after=0):
        self.t += after
        return self.controller.frame(self.t)

    def look(self, area=CANVAS, after=100):
        self.t += after
        pen = Pen.offscreen(SIZE)
        with painting_at_once():
            self.explorer.draw(pen, self.t)
        return pygame.surfarray.array3d(pen.surface.subsurface(area)).astype(int)

    def brushed(self):
        return {name[0] for name in self.projected.dataset.ids[self.session.labels > 0]}
