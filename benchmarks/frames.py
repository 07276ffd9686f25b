"""Whole frames of the real window, while a scripted mouse brushes at a person's pace.

A frame is everything between two waits: taking SDL's events, the technique, drawing, presenting.
With no screen SDL's dummy driver is used, which presents nothing; `xvfb-run` gives it one.
"""

import math
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

import numpy as np

from dbstudy.brushing.warmup import warm_up
from dbstudy.catalog.finding import load_study
from dbstudy.data.sources import load_dataset
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.trial import Trial
from dbstudy.explore.projection import pca
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.projections.methods import low_perplexity_tsne
from dbstudy.stimuli.quality.ranking import Ranking
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window.board import Board
from dbstudy.window.display import FRAME_MS, Display, now, open_display, require_display
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.trial_screens import Brushing, no_garbage_collection

# isort: split
import pygame  # after dbstudy.window, which sets SDL's hints

DIGITS = (0, 3, 6, 7)
POINTS_PER_DIGIT = 200
_REPORT_MS = 8.0
_HOVER_MS = 1600.0
_STROKES = 3
_STROKE_MS, _BETWEEN_MS = 3000.0, 400.0
_TURN_MS = 1200.0


@dataclass(frozen=True)
class FrameTiming:
    frames_ms: np.ndarray
    brushed: int
    """How many points the brush held at the end."""
    driver: str
    window: tuple[int, int]

    def percentile(self, rank: float) -> float:
        return float(np.percentile(self.frames_ms, rank))


def measure_trial_frames() -> dict[str, FrameTiming]:
    """The participant's screen on 800 snippets with both inspections, for each technique."""
    study = load_study("study1")
    stimulus = _torn_stimulus(study)
    warm_up()
    return {name: _trial_frames(study, stimulus, name) for name in study.techniques}


@cache
def fashion_rows() -> np.ndarray:
    """All of Fashion-MNIST, in 50 principal components."""
    return pca(load_dataset("fashion-mnist").features, 50)


def _torn_stimulus(study: Study) -> Stimulus:
    space = load_md_space(study)
    rows = np.concatenate([np.flatnonzero(space.labels == d)[:POINTS_PER_DIGIT] for d in DIGITS])
    data, images = space.data[rows], space.images[rows]
    return Stimulus(
        name="benchmark",
        data=data,
        projection=low_perplexity_tsne(Ranking(data), seed=0).points,
        labels=space.labels[rows],
        rows=rows,
        images=images,
        target=DIGITS[0],
        target_name=str(DIGITS[0]),
        example_data=data[0],
        example_image=images[0],
    )


def _trial_frames(study: Study, stimulus: Stimulus, technique: str) -> FrameTiming:
    trial = Trial(study, stimulus, {"technique": technique, "inspection": "both"})
    panel = Panel(
        Board(study, stimulus, trial.conditions),
        "Technique 1 of 4",
        lambda: ProgressLine("Trial 1", 0),
    )
    with window(panel.board.layout.size) as display, no_garbage_collection():
        screen = Brushing(panel, trial, deadline=math.inf)
        screen.begin(display.begin())
        screen.draw_whole(display)
        script = _mouse(np.array(panel.board.area.center), reach=250)
        times = time_frames(display, script, screen.handle, screen.redraw)
        return _timing(display, times, trial.scene.brushes.members.size)


@contextmanager
def window(size: tuple[int, int]) -> Iterator[Display]:
    try:
        require_display()
    except UserError:
        os.environ["SDL_VIDEODRIVER"] = "dummy"
    with open_display("dbstudy benchmark", size) as display:
        display.window.size = size  # the same number of pixels, whatever the desktop
        display.events()
        yield display


def _mouse(centre: np.ndarray, reach: float) -> Iterator[tuple[float, pygame.Event]]:
    """A pause at `centre`, then ever wider spirals from it, reported 125 times a second."""

    def event(kind: int, offset: tuple[float, float] = (0, 0), **fields: object) -> pygame.Event:
        return pygame.Event(kind, pos=tuple((centre + offset).round()), **fields)

    yield 0.0, event(pygame.MOUSEMOTION, buttons=(0, 0, 0))
    for stroke in range(_STROKES):
        start = _HOVER_MS + stroke * (_STROKE_MS + _BETWEEN_MS)
        yield start, event(pygame.MOUSEBUTTONDOWN, button=pygame.BUTTON_LEFT)
        for t in np.arange(_REPORT_MS, _STROKE_MS, _REPORT_MS):
            radius = reach * (stroke + 1) / _STROKES * t / _STROKE_MS
            angle = math.tau * t / _TURN_MS
            offset = (radius * math.cos(angle), radius * math.sin(angle))
            yield start + t, event(pygame.MOUSEMOTION, offset, buttons=(1, 0, 0))
        yield start + _STROKE_MS, event(pygame.MOUSEBUTTONUP, offset, button=pygame.BUTTON_LEFT)


def time_frames(
    display: Display,
    script: Iterator[tuple[float, pygame.Event]],
    handle: Callable[[pygame.Event], None],
    redraw: Callable[[Display], None],
) -> np.ndarray:
    """Each frame's duration. The wait is done here, so that `events` returns at once."""
    waiting, times = deque(script), []
    start = due = now()
    while waiting:
        time.sleep(max(0.0, due - now()) / 1000)
        while waiting and waiting[0][0] <= now() - start:
            pygame.event.post(waiting.popleft()[1])
        began = now()
        events = display.events()
        due = now() + FRAME_MS
        for event in events:
            handle(event)
        redraw(display)
        times.append(now() - began)
    return np.array(times)


def _timing(display: Display, times: np.ndarray, brushed: int) -> FrameTiming:
    return FrameTiming(times, brushed, pygame.display.get_driver(), display.window.size)
