"""Remakes lens.gif: `python docs/images/make_lens_gif.py`.

The stimulus, the lens and the drawing are the product's. The hand is the simulated one that
demonstrates a technique to participants, played faster than it moves.
"""

import contextlib
import tempfile
from pathlib import Path

from dbstudy.brushing import Event
from dbstudy.catalog.finding import load_study
from dbstudy.design.study import Study
from dbstudy.experiment.trial import Trial
from dbstudy.interaction.sprites import snippets
from dbstudy.simulation.demonstration import demonstrate
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.gif import film
from dbstudy.window.pen import Pen
from dbstudy.window.player import Player

STUDY = """\
version = 1
seed = 1
participants = 2
[factors]
technique = ["distortion_aware", "m_ball"]
[fixed]
distortion = "high_mn"
clusters = 3
points = 100
"""
TECHNIQUE = "distortion_aware"
SPEED = 2
STILL_MS = 3000


def torn_stimulus() -> tuple[Study, Stimulus]:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("lens.toml").write_text(STUDY, encoding="utf-8")
        study = load_study("lens.toml")
        generate_stimuli(study, jobs=1)
        store = StimulusStore(study)
        return study, store.load(next(name for name in store.names if name.startswith("high_mn")))


def write_lens_gif(study: Study, stimulus: Stimulus, path: Path) -> None:
    scene = Trial(study, stimulus, {"technique": TECHNIQUE, "inspection": "both"}).scene
    events = demonstrate(study.technique_class(TECHNIQUE), scene, stimulus.labels, stimulus.target)
    brushed = events[-1].t + STILL_MS
    events += [Event(events[-1].t + 500, "leave"), Event(brushed, "layout")]
    player = Player(Trial(study, stimulus, {"technique": TECHNIQUE, "inspection": "both"}), events)
    canvas = Canvas((1, 1, 600, 600), study.brushing, snippets(stimulus.images))
    digit = f"{stimulus.target_name}s"
    captions = {
        0: f"This projection has torn the {digit} apart",
        events[0].t: f"The lens draws the {digit} to the brush",
        brushed: "Back in the projection: where they were",
    }

    def draw(pen: Pen, shown_ms: float) -> None:
        t = max(0, shown_ms * SPEED - STILL_MS)
        player.draw(pen, canvas, t)
        pen.text(captions[max(start for start in captions if start <= t)], (12, 609), theme.STRONG)
        pen.text(f"Simulated hand, {SPEED}× speed", (590, 612), theme.CAPTION, "right")

    film(path, (602, 640), draw, (brushed + 2 * STILL_MS) / SPEED, frame_ms=50)


if __name__ == "__main__":
    write_lens_gif(*torn_stimulus(), Path(__file__).with_name("lens.gif"))
