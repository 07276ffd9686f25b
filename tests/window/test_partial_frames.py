"""A trial redraws only what has changed, which must look the same as redrawing it all."""

import math

import numpy as np
import pygame
import pytest

from dbstudy.brushing import Event
from dbstudy.experiment.trial import Trial
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.window import display as display_module
from dbstudy.window.board import Board
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.trial_screens import Brushing
from dbstudy.window.pen import Pen
from support.tiny_study import write_tiny_study

TECHNIQUES = ("data_driven", "m_ball", "similarity", "distortion_aware")
KINDS = ("move", "move", "down", "move", "move", "up", "wheel", "layout", "layout")


class Monitor:
    """Holds only what was presented."""

    def __init__(self, display, monkeypatch):
        self.picture = pygame.Surface(display.window.size)
        self.areas = []
        monkeypatch.setattr(display_module, "present", self.present)

    def present(self, window, areas):
        self.areas += areas
        self.picture.blits([(window.get_surface(), area, area) for area in areas])


def brushing(display, lab, conditions):
    store = StimulusStore(lab)
    stimulus = store.load(store.names[0])
    study = write_tiny_study({"version = 1": "version = 2"}, "newer")
    trial = Trial(study, stimulus, conditions)
    panel = Panel(Board(study, stimulus, conditions), "", lambda: ProgressLine("", 0))
    screen = Brushing(panel, trial, math.inf)
    screen.begin(display.begin())
    screen.draw_whole(display)
    return screen


@pytest.mark.parametrize(("drawing", "size"), [("snippets", (700, 500)), ("dots", (1150, 736))])
@pytest.mark.parametrize("technique", TECHNIQUES)
def test_the_presented_parts_add_up_to_the_whole_frame(
    lab, sitter, display, monkeypatch, technique, drawing, size
):
    display.window.size = size
    screen = brushing(display, lab, {"technique": technique, "drawing": drawing})
    monitor, rng = Monitor(display, monkeypatch), np.random.default_rng(0)
    monitor.present(display.window, [monitor.picture.get_rect()])
    layout, pen = screen.trial.scene.layout, display.resume()
    for step, kind in enumerate(KINDS * 2):
        x, y = rng.choice(layout) + rng.normal(0, 5, 2)
        screen.trial.handle(Event(sitter.seconds * 1000, kind, x, y, step > 9, step < 9, 1))
        sitter.seconds += rng.choice([0.05, 1.0])
        screen.redraw(display)
        whole = Pen(Pen.offscreen(size).surface, pen.scale, pen.origin)
        screen.draw(whole)
        assert pygame.image.tobytes(monitor.picture, "RGB") == pygame.image.tobytes(
            whole.surface, "RGB"
        ), (step, kind)
    assert len(monitor.areas) > 5


def test_a_still_picture_is_presented_again_only_when_the_window_was_covered(
    lab, display, monkeypatch
):
    display.events()
    screen = brushing(display, lab, {"technique": "m_ball"})
    monitor, wholes = Monitor(display, monkeypatch), []
    monkeypatch.setattr(screen, "draw_whole", wholes.append)
    screen.redraw(display)
    assert (monitor.areas, wholes) == ([], [])
    pygame.event.post(pygame.Event(pygame.WINDOWEXPOSED))
    display.events()
    screen.redraw(display)
    assert wholes == [display]
