"""In a fresh process, as other tests would have loaded everything already."""

import os
import subprocess
import sys

TRIALS = """
import math, sys
from numba.core.dispatcher import Dispatcher
from dbstudy.brushing import Event
from dbstudy.catalog.finding import load_study
from dbstudy.experiment.run import open_run
from dbstudy.experiment.trial import Trial
from dbstudy.window.board import Board
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.conductor import get_ready
from dbstudy.window.participant.trial_screens import Brushing
from dbstudy.window.pen import Pen

def loaded():
    ours = [module for name, module in sys.modules.items() if name.startswith("dbstudy")]
    kernels = [v for module in ours for v in vars(module).values() if isinstance(v, Dispatcher)]
    return {*sys.modules, *(f"{k.__name__}{types}" for k in kernels for types in k.signatures)}

study = load_study("tiny.toml")
with open_run(study, "P1") as run:
    get_ready(run)
stimulus, pen = run.store.load(run.store.names[0]), Pen.offscreen((1000, 640))
for technique in study.techniques:
    trial = Trial(study, stimulus, {"technique": technique, "inspection": "both"})
    panel = Panel(Board(study, stimulus, trial.conditions), "", lambda: ProgressLine("", 0))
    Brushing(panel, trial, math.inf).begin(pen)
    before = loaded()
    for step, kind in enumerate("move down move move up wheel layout layout".split() * 3):
        x, y = trial.scene.layout[step // 2]
        trial.handle(Event(step * 900, kind, x, y, step // 8 == 1, step // 8 == 2, 1))
        panel.board.canvas.draw(pen, trial.frame(step * 900 + 100))
    assert loaded() == before, (technique, loaded() - before)
"""


def test_nothing_is_compiled_or_imported_during_a_trial(lab):
    env = {**os.environ, "SDL_VIDEODRIVER": "dummy"}
    ended = subprocess.run([sys.executable, "-c", TRIALS], env=env, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
