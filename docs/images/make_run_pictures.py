"""Remake the run-*.png pictures, in which the demonstration's simulated hand does the brushing.

Run it in a scratch folder, after `dbstudy generate-stimuli --study pilot --slot 1`.
"""

import math
import os
from pathlib import Path

from PIL import Image

from dbstudy.catalog.finding import load_study
from dbstudy.design.schedule import trials_of
from dbstudy.design.training import training_stimuli
from dbstudy.experiment.practice import PracticeClock
from dbstudy.experiment.steps import Training
from dbstudy.experiment.trial import Trial
from dbstudy.simulation.demonstration import demonstrate
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.window.board import Board, BoardRegions
from dbstudy.window.display import require_display
from dbstudy.window.participant.illustrations import distortion_figure
from dbstudy.window.participant.pages import Page
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.screen_loop import Screen
from dbstudy.window.participant.training import Feedback
from dbstudy.window.participant.trial_screens import Brushing
from dbstudy.window.pen import Pen

# isort: split
import pygame  # after dbstudy.window, which sets SDL's hints

STUDY = load_study("pilot")
STORE, SIZE, WORDS = StimulusStore(STUDY), BoardRegions(STUDY).size, STUDY.procedure.wording


def brushed(name: str, strokes: int, **conditions: str) -> tuple[Trial, float]:
    """A trial after so many strokes, and a time at which its points have come to rest."""
    stimulus = STORE.load(name)
    trial, rehearsal = (Trial(STUDY, stimulus, conditions) for _ in range(2))
    technique = type(trial.technique)
    for event in demonstrate(technique, rehearsal.scene, stimulus.labels, stimulus.target):
        trial.handle(event)
        if (strokes := strokes - (event.kind == "up")) == 0:
            break
    trial.frame(event.t + 2000)
    return trial, event.t + 2000


def panel(trial: Trial, block: int, progress: ProgressLine) -> Panel:
    caption = WORDS("technique_of", number=block, count=STUDY.blocks)
    return Panel(Board(STUDY, trial.stimulus, trial.conditions), caption, lambda: progress)


def save(name: str, screen: Screen) -> None:
    pen = Pen.offscreen(SIZE)
    screen.begin(pen) if isinstance(screen, Brushing) else screen.draw(pen)
    picture = Image.frombytes("RGB", SIZE, pygame.image.tobytes(pen.surface, "RGB"))
    picture.save(Path(__file__).with_name(f"run-{name}.png"), optimize=True)


def save_trial(name: str, technique: str, distortion: str, strokes: int, **more: str) -> None:
    wanted = (technique, distortion)
    slot = trials_of(STUDY, 1)
    scheduled = next(s for s in slot if (s.technique, s.conditions["distortion"]) == wanted)
    trial, _ = brushed(scheduled.stimulus, strokes, technique=technique, **more)
    progress = ProgressLine(WORDS("trial_of", number=2, count=3), 1 / 3)
    save(name, Brushing(panel(trial, scheduled.block, progress), trial, math.inf))


def main() -> None:
    os.environ["SDL_VIDEODRIVER"] = "dummy"
    require_display()
    [practice] = training_stimuli(STUDY, 1, 1)
    figure = distortion_figure(STORE.load(practice), "snippets", WORDS)
    text = STUDY.procedure.explanation
    save("explanation", Page(SIZE, WORDS, WORDS("explanation"), text, figure=figure))

    trial, end = brushed(practice, 1, technique="data_driven")
    clock = PracticeClock(Training(1, "data_driven", (practice,), (), 300), lambda: 0.0)
    beside = panel(trial, 1, ProgressLine(WORDS("time_left", time="4:30"), 0.1))
    save("practice", Feedback(beside, trial, trial.finish(end), clock, tried_all=True))

    save_trial("trial", "distortion_aware", "high_fn", 5)
    save_trial("dots", "similarity", "low", 1, drawing="dots")


if __name__ == "__main__":
    main()
