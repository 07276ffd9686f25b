"""The participant's screen on the largest stimulus, for timing its frames.

With no screen SDL's dummy driver is used, which presents nothing; `xvfb-run` gives it one.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from dbstudy.brushing.warmup import warm_up
from dbstudy.catalog.finding import load_study
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.trial import Trial
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.projections.methods import low_perplexity_tsne
from dbstudy.stimuli.quality.ranking import Ranking
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window.board import BoardRegions
from dbstudy.window.display import Display, open_display, require_display
from dbstudy.window.frame_timing import FrameTiming, time_trial

DIGITS = (0, 3, 6, 7)
POINTS_PER_DIGIT = 200


def measure_trial_frames() -> dict[str, FrameTiming]:
    """The participant's screen on 800 snippets with both inspections, for each technique."""
    study = load_study("study1")
    stimulus = _torn_stimulus(study)
    warm_up()
    return {name: _trial_frames(study, stimulus, name) for name in study.techniques}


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
    with window(BoardRegions(study).size) as display:
        return time_trial(display, study, trial)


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
