"""A page with no browser: it sends a widget inputs, and keeps what the updates describe."""

import json

import numpy as np

from dbstudy.window.explorer.regions import CANVAS
from support.explorer import ON_SCREEN

import pygame  # isort: skip  (after dbstudy.window has prepared it)

IN_PLOT = {kind: (x - CANVAS.left, y - CANVAS.top) for kind, (x, y) in ON_SCREEN.items()}
"""Where each cluster of `write_plants` is drawn, with x and y as the projection."""


class Mirror:
    """Follows the description in `notebook/updates.py`."""

    def __init__(self):
        self.parts, self.arrays, self.pictures = {}, {}, {}

    def apply(self, update, buffers):
        rest = iter(buffers)
        self.parts |= json.loads(json.dumps(update["parts"], allow_nan=False))
        for header in update["arrays"]:
            name, values = header["name"], np.frombuffer(next(rest), header["type"])
            if not header["sparse"]:
                self.arrays[name] = values.copy()
                continue
            if update["whole"] or len(self.arrays.get(name, ())) != header["length"]:
                self.arrays[name] = np.zeros(header["length"], header["type"])
            self.arrays[name][np.frombuffer(next(rest), "<u4")] = values
        if "pictures" in update:
            pixels, points = np.frombuffer(next(rest), "u1"), np.frombuffer(next(rest), "<u4")
            kept = {} if update["pictures"]["afresh"] else self.pictures
            pictures = pixels.reshape(len(points), -1)
            self.pictures = kept | dict(zip(points.tolist(), pictures, strict=True))


class Page(Mirror):
    def __init__(self, view, client="page", t=0.0):
        super().__init__()
        self.view, self.client, self.t = view, client, t
        self.inputs, self.received = [], []
        view.send = self._receive
        self._request([], whole=True)

    def do(self, *actions, after=0):
        """One request, with inputs 10 ms apart. It returns once any new lens has come."""
        inputs = [given for action in actions for given in action]
        inputs = [given | {"t": self.t + 10 * i} for i, given in enumerate(inputs, start=1)]
        self.t += 10 * len(inputs) + after
        self.inputs += inputs
        self._request(inputs)
        while self.received[-1][0]["urgent"]:
            self._request([])

    def choose(self, label):
        """A menu's item or a button, by what the user reads on it."""
        choices = [choice for menu in self.parts["menus"] for choice in menu["choices"]]
        choices += [(button["command"], button["label"]) for button in self.parts["buttons"]]
        self.do([{"command": next(command for command, text in choices if text == label)}])

    def clickable_samples(self):
        bands = [band for band in self.parts["gallery"] if band["clickable"]]
        return [sample["point"] for band in bands for sample in band["samples"]]

    def _request(self, inputs, whole=False):
        request = {"client": self.client, "number": len(self.received), "t": self.t}
        self.view._answer(self.view, request | {"whole": whole, "inputs": inputs}, [])

    def _receive(self, update, buffers=()):
        self.received.append((update, buffers))
        if "failure" not in update:
            self.apply(update, buffers)


def move(position, held=False):
    return [{"kind": "move", "position": position, "held": held, "dragging": held}]


def drag(start, *path):
    """With no path, a click."""
    return [
        *move(start),
        {"kind": "press", "position": start},
        *(given for position in path for given in move(position, held=True)),
        {"kind": "release", "position": path[-1] if path else start},
    ]


def paint(kind):
    x, y = IN_PLOT[kind]
    return drag((x - 20, y - 20), (x + 20, y - 20), (x + 20, y + 20), (x - 20, y + 20))


def key(name, *while_held, **modifiers):
    down = {"kind": "key_down", "key": name, "shift": name == "Shift", "ctrl": False} | modifiers
    up = {"kind": "key_up", "key": name, "shift": False, "ctrl": False}
    return [down, *(given for action in while_held for given in action), up]


def replay_in(window, inputs):
    """Give the window the pygame events that a page's inputs stand for, at the same times."""
    for given in inputs:
        event = _as_pygame(given)
        event.t = window.t = given["t"]
        window.controller.marks(window.frame())
        window.explorer.handle(event)


def _as_pygame(given):
    x, y = given.get("position", (0, 0))
    position, kind = (x + CANVAS.left, y + CANVAS.top), given["kind"]
    match kind:
        case "move":
            return pygame.Event(pygame.MOUSEMOTION, pos=position, buttons=(given["held"], 0, 0))
        case "press" | "release":
            change = pygame.MOUSEBUTTONDOWN if kind == "press" else pygame.MOUSEBUTTONUP
            return pygame.Event(change, pos=position, button=1)
        case "wheel":
            return pygame.Event(pygame.MOUSEWHEEL, x=0, y=given["amount"], flipped=False)
        case "key_down" | "key_up":
            name = given["key"]
            code = {"Shift": pygame.K_LSHIFT, "Control": pygame.K_LCTRL}.get(name) or ord(name)
            mod = pygame.KMOD_SHIFT * given["shift"] | pygame.KMOD_CTRL * given["ctrl"]
            change = pygame.KEYDOWN if kind == "key_down" else pygame.KEYUP
            sign = name if len(name) == 1 else ""
            return pygame.Event(change, key=code, mod=mod, unicode=sign, scancode=0)
    return pygame.Event({"leave": pygame.WINDOWLEAVE, "blur": pygame.WINDOWFOCUSLOST}[kind])
