"""A small table of three clusters, and a user for the explorer's window."""

from pathlib import Path

import numpy as np
import pandas as pd

from dbstudy.window.display import Display, now
from dbstudy.window.explorer.regions import CANVAS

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
    sign = name if len(name) == 1 else ""
    code = ord(sign) if sign else getattr(pygame, f"K_{name}")
    scancode = getattr(pygame, f"KSCAN_{name.upper()}", 0)
    down = pygame.Event(pygame.KEYDOWN, key=code, mod=mod, unicode=sign, scancode=scancode)
    return [down, pygame.Event(pygame.KEYUP, key=code, mod=0, unicode=sign, scancode=scancode)]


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
