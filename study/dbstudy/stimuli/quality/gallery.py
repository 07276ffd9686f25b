"""A picture of a study's stimuli, for the researcher and the report."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.brushing.settings import Settings
from dbstudy.design.stimulus_plan import StimulusSpec
from dbstudy.design.study import Study
from dbstudy.files import replacing
from dbstudy.projections import PROJECTIONS
from dbstudy.stimuli.quality.distortion_check import display_order
from dbstudy.stimuli.storage.manifest import ManifestRow
from dbstudy.stimuli.storage.stimulus import Stimulus

_LEGEND = (
    "Orange is the class to brush. T: trustworthiness. C: continuity.\n"
    "Names give the non-triviality, then clusters x points per cluster, then a running number."
)
_TARGET = "#d55e00"
_OTHERS = ("#0072b2", "#8c8c8c", "#56b4e9", "#303030")
_INK = "#222222"
_SIDE = 160
_CAPTION = 34
_HEADING = 46
_MARGIN = 12
_MOST_COLUMNS = 12
_FEWEST_COLUMNS = 4
_OVERSAMPLING = 3
_MOST_SHOWN = 36
"""Under one heading, where a cohort can grow to thousands of stimuli."""


def gallery_is_whole(path: Path) -> bool:
    try:
        with Image.open(path) as picture:
            picture.verify()
    except (OSError, SyntaxError):  # Pillow reports a wrong checksum as a SyntaxError
        return False
    return True


def write_gallery(
    path: Path,
    study: Study,
    made: Sequence[tuple[StimulusSpec, ManifestRow]],
    load: Callable[[str], Stimulus | None],
) -> None:
    """A stimulus that `load` does not give leaves a gap."""
    groups = _groups(study, made)
    longest = max(map(len, groups.values()))
    columns = max(math.ceil(longest / math.ceil(longest / _MOST_COLUMNS)), _FEWEST_COLUMNS)
    pitch_x, pitch_y = _SIDE + _MARGIN, _SIDE + _CAPTION + _MARGIN
    heights = [_HEADING + math.ceil(len(group) / columns) * pitch_y for group in groups.values()]
    small, large = ImageFont.load_default(13), ImageFont.load_default(20)
    width = max(columns * pitch_x, *(math.ceil(large.getlength(h)) + _MARGIN for h in groups))
    sheet = Image.new("RGB", (width + _MARGIN, _HEADING + sum(heights)), "white")
    pen = ImageDraw.Draw(sheet)
    pen.text((_MARGIN, _MARGIN), _LEGEND, _INK, small)
    top = _HEADING
    for (heading, group), height in zip(groups.items(), heights, strict=True):
        pen.text((_MARGIN, top + 14), heading, _INK, large)
        for index, row in enumerate(group):
            x = _MARGIN + index % columns * pitch_x
            y = top + _HEADING + index // columns * pitch_y
            if stimulus := load(row.stimulus):
                sheet.paste(_scatterplot(stimulus, study.brushing), (x, y))
            name = row.stimulus.removeprefix(f"{row.distortion}-")
            if row.data:
                name = "-".join(name.rsplit(f"-{row.data}-", 1))
            caption = f"{name}\nT {row.trustworthiness:.3f}   C {row.continuity:.3f}"
            pen.text((x, y + _SIDE + 2), caption, _INK, small, spacing=2)
        top += height
    with replacing(path) as file:
        sheet.quantize(64, dither=Image.Dither.NONE).save(file, "PNG")


def _groups(
    study: Study, made: Sequence[tuple[StimulusSpec, ManifestRow]]
) -> dict[str, list[ManifestRow]]:
    """The stimuli to show, by heading."""
    groups: dict[str, list[ManifestRow]] = {}
    for spec, row in sorted(made, key=lambda pair: (pair[0].training, display_order(pair[1]))):
        method = PROJECTIONS.get(row.distortion)
        description = method.description if method else study.specs["distortion"][row.distortion]
        name = "training" if spec.training else row.distortion
        heading = f"{name} on {row.data}: {description}" if row.data else f"{name}: {description}"
        groups.setdefault(heading, []).append(row)
    if not study.can_grow:
        return groups
    shown = {}
    for heading, rows in groups.items():
        part = f", the first {_MOST_SHOWN} of {len(rows):,}" if len(rows) > _MOST_SHOWN else ""
        shown[heading + part] = sorted(rows[:_MOST_SHOWN], key=lambda row: row.stimulus)
    return shown


def _scatterplot(stimulus: Stimulus, settings: Settings) -> Image.Image:
    side = _SIDE * _OVERSAMPLING
    frame = replace(settings, canvas_size=side, snippet_size=side // 30)
    others = [label for label in np.unique(stimulus.labels) if label != stimulus.target]
    colours = dict(zip(others, cycle(_OTHERS))) | {stimulus.target: _TARGET}
    panel = Image.new("RGB", (side, side), "#f5f5f5")
    pen = ImageDraw.Draw(panel)
    for point, label in zip(
        fit_to_canvas(stimulus.projection, frame), stimulus.labels, strict=True
    ):
        pen.circle(tuple(point), 1.4 * _OVERSAMPLING, colours[label])
    return panel.reduce(_OVERSAMPLING)
