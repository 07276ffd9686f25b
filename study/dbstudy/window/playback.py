"""Watching stored trials, in a window or as a GIF."""

from collections.abc import Sequence
from pathlib import Path

import pygame

from dbstudy.brushing.warmup import warm_up
from dbstudy.experiment.replay import Recording
from dbstudy.window import gif, theme
from dbstudy.window.board import Board, BoardRegions
from dbstudy.window.display import Display, now, open_display, require_display
from dbstudy.window.input import is_key
from dbstudy.window.pen import Pen
from dbstudy.window.player import Player
from dbstudy.window.widgets import draw_controls, draw_progress

_LINGER_MS = 1500
_KEYS = (
    ("Space", "Pause"),
    ("F", "Fast forward, while held"),
    ("Left, Right", "Previous or next trial"),
    ("Escape", "Close"),
)


class _Replay:
    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        trial = recording.new_trial()
        self.board = Board(recording.study, trial.stimulus, trial.conditions)
        self._player = Player(trial, recording.events, self.board.words)

    def draw(self, pen: Pen, t: float) -> None:
        recording, board, panel = self.recording, self.board, self.board.panel
        t = min(t, recording.finish_ms)
        frame = self._player.draw(pen, board.canvas, t)
        below = board.draw_task(pen, panel, board.draw_heading(pen, recording.caption, panel) + 14)
        draw_progress(pen, (panel.left, below + 20, panel.width, 6), t / (recording.finish_ms or 1))
        pen.text(f"{t / 1000:.1f} s on screen", (panel.left, below + 32), theme.CAPTION)
        board.draw_status(pen, frame.status, panel, below + 60)
        if recording.simulated:
            banner = board.layout.main_button
            pen.box(banner, theme.WARNING, radius=7)
            style = theme.STRONG.colored(theme.PAPER)
            pen.text("SIMULATED: not a person", (banner.centerx, banner.top + 12), style, "center")


def play(recordings: Sequence[Recording]) -> None:
    """Show the trials one after another, at their own speed."""
    require_display()
    warm_up()
    with open_display("dbstudy replay", BoardRegions(recordings[0].study).size) as display:
        place = 0
        while place < len(recordings):
            step = _watch(display, _Replay(recordings[place]))
            if step is None:
                return
            place = max(0, place + step)


def _watch(display: Display, replay: _Replay) -> int | None:
    """Return how many trials to move on by, or None to close."""
    t, before, paused = 0.0, now(), False
    while t < replay.recording.finish_ms + _LINGER_MS:
        for event in display.events():
            if event.type == pygame.QUIT or is_key(event, pygame.K_ESCAPE):
                return None
            if is_key(event, pygame.K_LEFT, pygame.K_RIGHT):
                return 1 if event.key == pygame.K_RIGHT else -1
            paused ^= is_key(event, pygame.K_SPACE)
        speed = 4 if pygame.key.get_pressed()[pygame.K_f] else 0 if paused else 1
        moment = now()
        t, before = t + (moment - before) * speed, moment
        pen, panel = display.begin(), replay.board.panel
        replay.draw(pen, t)
        draw_controls(pen, _KEYS, (panel.left, panel.bottom - 170), panel.width)
        display.show()
    return 1


def write_gif(recording: Recording, path: Path) -> None:
    replay = _Replay(recording)
    gif.film(path, replay.board.layout.size, replay.draw, recording.finish_ms)
