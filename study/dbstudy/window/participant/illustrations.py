"""The pictures that explain distortion and the task. They are staged, from practice points."""

from collections.abc import Sequence

import numpy as np

from dbstudy.brushing import Frame, Settings
from dbstudy.design.words import Wording
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window import theme
from dbstudy.window.canvas import Canvas
from dbstudy.window.drawings import sprites_of
from dbstudy.window.participant.pages import COLUMN_WIDTH, Figure
from dbstudy.window.pen import Pen

_SIDE = 236
_PER_CLASS = 21
_SPACING = 9.5
_SPOTS = np.array([(62, 66), (176, 78), (114, 174)])


def distortion_figure(stimulus: Stimulus, drawing: str, words: Wording) -> Figure:
    rows, groups = _sample(stimulus)
    pieces = np.arange(len(rows)) % 3
    grid = np.array([(x, y) for y in (42, 118, 194) for x in (42, 118, 194)])
    shuffled = np.random.default_rng(0).permutation(len(rows))
    layouts = {
        "faithful": _clumps(groups, _SPOTS),
        "torn": _clumps(pieces * 3 + (groups + pieces * 2) % 3, grid),
        "mixed": _sunflower(len(rows))[shuffled] + _SIDE / 2,
    }
    frames = [(words(key), _frame(places, groups + 1)) for key, places in layouts.items()]
    return _figure(_canvas(stimulus, rows, drawing), frames)


def task_figure(
    stimulus: Stimulus, drawing: str, marks: int, prompt: str, words: Wording
) -> Figure:
    rows, groups = _sample(stimulus)
    places = _clumps(groups, _SPOTS)
    frames = [
        (prompt, _frame(places, np.zeros_like(groups))),
        (words("turn_blue"), _frame(places, groups == 0)),
    ]
    canvas = _canvas(stimulus, rows, drawing)
    canvas.marked = np.flatnonzero(groups == 0)[::-1][:marks]
    return _figure(canvas, frames)


def _sample(stimulus: Stimulus) -> tuple[np.ndarray, np.ndarray]:
    """A few rows of up to three classes, and each row's group. The target is group 0."""
    others = [label for label in np.unique(stimulus.labels) if label != stimulus.target]
    members = [
        np.flatnonzero(stimulus.labels == label)[:_PER_CLASS]
        for label in (stimulus.target, *others[: len(_SPOTS) - 1])
    ]
    return np.concatenate(members), np.repeat(np.arange(len(members)), list(map(len, members)))


def _sunflower(count: int) -> np.ndarray:
    """Places around the origin, evenly spread so that every picture can be read."""
    steps = np.arange(count) + 0.5
    angles = steps * np.pi * (3 - np.sqrt(5))
    return _SPACING * np.sqrt(steps)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _clumps(clump_of: np.ndarray, centres: Sequence[np.ndarray] | np.ndarray) -> np.ndarray:
    places = np.empty((len(clump_of), 2))
    for clump, centre in enumerate(centres):
        members = np.flatnonzero(clump_of == clump)
        places[members] = centre + _sunflower(len(members))
    return places


def _frame(places: np.ndarray, colors: np.ndarray) -> Frame:
    return Frame(places, np.ones(len(places)), colors.astype(np.int8))


def _canvas(stimulus: Stimulus, rows: np.ndarray, drawing: str) -> Canvas:
    images = None if stimulus.images is None else stimulus.images[rows]
    sprites = sprites_of(drawing, images, stimulus.data[rows])
    return Canvas((0, 0, _SIDE, _SIDE), Settings(canvas_size=_SIDE), sprites)


def _figure(canvas: Canvas, frames: Sequence[tuple[str, Frame]]) -> Figure:
    stride = _SIDE + (COLUMN_WIDTH - 3 * _SIDE) / 2

    def draw(pen: Pen, left: float, top: float) -> float:
        bottoms = []
        for place, (caption, frame) in enumerate(frames):
            canvas.camera.rect = canvas.camera.rect.at(left + place * stride, top)
            canvas.draw(pen, frame)
            corner = (left + place * stride, top + _SIDE + 6)
            bottoms.append(pen.paragraph(caption, corner, _SIDE, theme.LABEL, "center"))
        return max(bottoms)

    return draw
