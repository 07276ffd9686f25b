"""Timing whole frames of the window, while a scripted mouse brushes at a person's pace.

A frame is everything between two waits: taking SDL's events, the technique, drawing, presenting.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pygame

from dbstudy.design.study import Study
from dbstudy.experiment.trial import Trial
from dbstudy.window.board import Board
from dbstudy.window.display import FRAME_MS, Display, now
from dbstudy.window.input import is_key
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.screen_loop import Stopped
from dbstudy.window.participant.trial_screens import Brushing, no_garbage_collection

Script = Iterable[tuple[float, pygame.Event]]
"""Events at logical positions, each with the milliseconds from the start at which it is due."""

STROKES = 3
_REPORT_MS = 8.0
_HOVER_MS = 1600.0
_BETWEEN_MS = 400.0
_TURN_MS = 1200.0
_REACH_SHARE = 250 / 600


@dataclass(frozen=True)
class FrameTiming:
    frames_ms: np.ndarray
    brushed: int
    """How many points the brush held at the end."""
    driver: str
    window: tuple[int, int]

    def percentile(self, rank: float) -> float:
        return float(np.percentile(self.frames_ms, rank))


def time_trial(
    display: Display, study: Study, trial: Trial, stroke_ms: float = 3000.0
) -> FrameTiming:
    """Brush from the middle of the participant's screen, in `STROKES` strokes."""
    board = Board(study, trial.stimulus, trial.conditions)
    panel = Panel(board, "Timing the frames", lambda: ProgressLine("Please wait", 0))
    with no_garbage_collection():
        screen = Brushing(panel, trial, deadline=math.inf)
        screen.begin(display.begin())
        screen.draw_whole(display)
        script = spirals(np.array(board.area.center), _REACH_SHARE * board.area.width, stroke_ms)
        times = time_frames(display, script, screen.handle, screen.redraw)
    brushed = trial.scene.brushes.members.size
    return FrameTiming(times, brushed, pygame.display.get_driver(), display.window.size)


def spirals(
    centre: np.ndarray, reach: float, stroke_ms: float
) -> Iterator[tuple[float, pygame.Event]]:
    """A pause at `centre`, then ever wider spirals from it, reported 125 times a second."""

    def event(kind: int, offset: tuple[float, float] = (0, 0), **fields: Any) -> pygame.Event:
        return pygame.Event(kind, pos=tuple((centre + offset).round()), **fields)

    yield 0.0, event(pygame.MOUSEMOTION, buttons=(0, 0, 0))
    for stroke in range(STROKES):
        start = _HOVER_MS + stroke * (stroke_ms + _BETWEEN_MS)
        # Only a paced lens answers it.
        yield start - _BETWEEN_MS, pygame.Event(pygame.KEYDOWN, key=pygame.K_SPACE, mod=0)
        yield start, event(pygame.MOUSEBUTTONDOWN, button=pygame.BUTTON_LEFT)
        for t in np.arange(_REPORT_MS, stroke_ms, _REPORT_MS).tolist():
            radius = reach * (stroke + 1) / STROKES * t / stroke_ms
            angle = math.tau * t / _TURN_MS
            offset = (radius * math.cos(angle), radius * math.sin(angle))
            yield start + t, event(pygame.MOUSEMOTION, offset, buttons=(1, 0, 0))
        yield start + stroke_ms, event(pygame.MOUSEBUTTONUP, offset, button=pygame.BUTTON_LEFT)


def time_frames(
    display: Display,
    script: Script,
    handle: Callable[[pygame.Event], None],
    redraw: Callable[[Display], None],
) -> np.ndarray:
    """Each frame's duration. Real input is ignored, but closing or Escape raises `Stopped`."""
    waiting, times = deque(script), []
    start = due = now()
    while waiting:
        time.sleep(max(0.0, due - now()) / 1000)  # here, so that `events` returns at once
        began = now()
        if any(e.type == pygame.QUIT or is_key(e, pygame.K_ESCAPE) for e in display.events()):
            raise Stopped
        due = now() + FRAME_MS
        while waiting and start + waiting[0][0] <= began:
            event = waiting.popleft()[1]
            event.t = began
            handle(event)
        redraw(display)
        times.append(now() - began)
    return np.array(times)
