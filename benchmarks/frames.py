"""The participant's screen on the largest stimulus, for timing its frames.

With no screen SDL's dummy driver is used, which presents nothing; `xvfb-run` gives it one.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

from dbstudy.brushing.warmup import warm_up
from dbstudy.catalog.finding import load_study
from dbstudy.errors import UserError
from dbstudy.experiment.trial import Trial
from dbstudy.projections.methods import low_perplexity_tsne
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Tuning
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window.board import BoardRegions
from dbstudy.window.display import Display, monitor_size, open_display, require_display
from dbstudy.window.frame_timing import FrameTiming, time_trial

DIGITS = (0, 3, 6, 7)
POINTS_PER_DIGIT = 200


def measure_trial_frames(pixels: tuple[int, int]) -> dict[str, FrameTiming]:
    """The participant's screen on 800 snippets with both inspections, for each technique."""
    study = load_study("study1")
    warm_up()
    timings = {}
    with window(BoardRegions(study).size, pixels) as display:
        for name in study.techniques:
            trial = Trial(study, _torn_stimulus(), {"technique": name, "inspection": "both"})
            timings[name] = time_trial(display, study, trial)
    return timings


def screen_size() -> tuple[int, int]:
    _start_video()
    return monitor_size(1)


@cache
def _torn_stimulus() -> Stimulus:
    space = load_md_space(load_study("study1"))
    rows = np.concatenate([np.flatnonzero(space.labels == d)[:POINTS_PER_DIGIT] for d in DIGITS])
    data, images = space.data[rows], space.images[rows]
    return Stimulus(
        name="benchmark",
        data=data,
        projection=low_perplexity_tsne.project(Ranking(data), 0, Tuning(5, 1, 1)).points,
        labels=space.labels[rows],
        rows=rows,
        images=images,
        target=DIGITS[0],
        target_name=str(DIGITS[0]),
        example_data=data[0],
        example_image=images[0],
    )


@contextmanager
def window(size: tuple[int, int], pixels: tuple[int, int] | None = None) -> Iterator[Display]:
    """It has `pixels`, or else `size`, whatever the desktop."""
    _start_video()
    with open_display("dbstudy benchmark", size) as display:
        display.window.size = pixels or size
        display.window.position = (0, 0)  # what is off the screen costs nothing to present
        display.events()
        yield display


def _start_video() -> None:
    try:
        require_display()
    except UserError:
        os.environ["SDL_VIDEODRIVER"] = "dummy"
        require_display()
