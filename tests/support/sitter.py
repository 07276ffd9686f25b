"""Someone at the participant's window, with no screen and on a clock that never waits.

They read the text that is drawn and post SDL's events, so the whole real loop runs.
"""

import pygame

from dbstudy.window import display as display_module
from dbstudy.window.display import Display
from dbstudy.window.pen import Pen

_FRAME_S = 0.09


class Sitter:
    """A script is a generator; each `yield` lets one frame pass."""

    def __init__(self, monkeypatch):
        self.seconds = 0.0
        self.texts = {}
        self.display = None
        self._script = iter(())
        self._held = False
        begin, events, text = Display.begin, Display.events, Pen.text

        def forget_texts(display):
            self.texts = {}
            return begin(display)

        def read_text(pen, words, position, *arguments, **options):
            self.texts.setdefault(words, position)
            text(pen, words, position, *arguments, **options)

        def act(display):
            self.display = display
            self.seconds += _FRAME_S
            if next(self._script, "over") == "over":
                raise AssertionError(f"The script has ended, but the window shows {self.page}")
            return events(display)

        monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
        monkeypatch.setattr(display_module, "time", self)
        monkeypatch.setattr(Display, "begin", forget_texts)
        monkeypatch.setattr(Display, "events", act)
        monkeypatch.setattr(Pen, "text", read_text)

    def perf_counter(self):
        return self.seconds

    def sleep(self, seconds):
        self.seconds += seconds

    def follow(self, script):
        self._script = script

    @property
    def page(self):
        return " ".join(self.texts)

    def post(self, kind, **fields):
        if "pos" in fields:
            window, logical = self.display.window.size, self.display.size
            scale = min(window[0] / logical[0], window[1] / logical[1])
            fields["pos"] = tuple(
                (window[axis] - logical[axis] * scale) / 2 + fields["pos"][axis] * scale
                for axis in (0, 1)
            )
        pygame.event.post(pygame.Event(kind, **fields))

    def move(self, position):
        self.post(pygame.MOUSEMOTION, pos=position, buttons=(self._held, 0, 0))

    def button(self, position, down):
        self._held = down
        self.post(pygame.MOUSEBUTTONDOWN if down else pygame.MOUSEBUTTONUP, pos=position, button=1)

    def wait(self, seconds):
        for _ in range(round(seconds / _FRAME_S)):
            yield

    def place_of(self, words, below=8):
        assert words in self.texts, f"no {words!r} in {self.page}"
        return self.texts[words][0] + 2, self.texts[words][1] + below

    def click_at(self, position):
        self.move(position)
        self.button(position, True)
        self.button(position, False)
        yield

    def click(self, words, below=8):
        """Late enough not to be taken for the end of a double click."""
        yield from self.wait(0.54)
        yield from self.click_at(self.place_of(words, below))

    def drag(self, start=(200, 200), end=(450, 450)):
        self.move(start)
        self.button(start, True)
        yield
        self.move(end)
        self.button(end, False)
        yield

    def key(self, key, mod=0):
        self.post(pygame.KEYDOWN, key=key, mod=mod)
        yield

    def type(self, text):
        self.post(pygame.TEXTINPUT, text=text)
        yield

    def close(self):
        self.post(pygame.WINDOWCLOSE)
        yield
