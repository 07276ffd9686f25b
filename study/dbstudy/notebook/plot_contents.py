"""A frame, in the form in which the browser draws it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dbstudy.brushing import Frame
from dbstudy.interaction import palette
from dbstudy.interaction.commands import Command
from dbstudy.interaction.controller import Controller
from dbstudy.interaction.gallery import SAMPLES, Band
from dbstudy.interaction.marks import Marks
from dbstudy.interaction.sprites import Sprites, sprites_for
from dbstudy.notebook.outlines import Shape, as_painter, flat
from dbstudy.notebook.updates import shape_of

EXTENT = 600
"""The plot's side in the pixels of inputs, whatever its size on the page."""

_PICTURE_SIDE, _ENLARGED_SIDE = 40, 168
"""Enough for a snippet and for a tooltip at two device pixels to the pixel."""
_TEXT_SAMPLES = 2
_UNPLANNED_FLIGHT_MS = 60.0
"""For a technique that moves points without saying where to: about the time between updates."""


@dataclass(frozen=True)
class Shown:
    parts: dict[str, object]
    arrays: dict[str, np.ndarray]
    """Only those that may have changed, unless all were asked for."""
    pictured: np.ndarray
    """The points whose pictures are needed."""
    flight_ms: float
    """How long the points have left to reach their positions."""


class PlotContents:
    """Its arrays cover all points, and keep those that leave the view, so panning sends little."""

    def __init__(self, controller: Controller, size: int) -> None:
        self._controller = controller
        self._dataset = dataset = controller.dataset
        # A glyph says more about a row than its number does, but less than a text or a name.
        named = dataset.texts is not None or not str(dataset.ids[0]).isdigit()
        self._shows_texts = dataset.images is None and (named or dataset.is_sparse)
        settings = controller.scatterplot.scene.settings
        # 16 bits for a coordinate, over the canvas and a margin: half a pixel at the deepest zoom.
        self._low, self._step = -settings.canvas_size / 4, 1.5 * settings.canvas_size / 0xFFFF
        self._positions = np.zeros(len(dataset), dtype=np.uint32)
        self._colors = np.zeros(len(dataset), dtype=np.uint32)
        self._opacity = np.zeros(len(dataset), dtype=np.uint8)
        self._marks: Marks | None = None
        self._bands: list[Band] = []
        self._resting_painter: Shape | None = {"role": "painter", "radius": settings.painter_radius}
        self._fixed = {
            "size": size,
            "extent": EXTENT,
            "packing": {"low": self._low, "step": self._step},
            "plain": palette.packed(palette.PLAIN),
            "snippet": settings.snippet_size,
            "map": [flat(line) for line in controller.scatterplot.outline],
        }

    def at(self, frame: Frame, t: float, whole: bool) -> Shown:
        controller, motion = self._controller, frame.motion
        marks = controller.marks(replace(frame, positions=motion.target) if motion else frame)
        arrays = self._arrays(marks) if whole or marks is not self._marks else {}
        self._marks = marks
        self._bands = controller.gallery(frame, _TEXT_SAMPLES if self._shows_texts else SAMPLES)
        flight_ms = max(0.0, motion.end - t) if motion else _UNPLANNED_FLIGHT_MS
        parts: dict[str, object] = {
            "fixed": self._fixed,
            "view": tuple(controller.camera.view)[:3],
            "dots": {
                "radius": round(marks.dot_radius, 2),
                "strength": round(marks.dot_strength, 2),
                "crowded": marks.crowded,
            },
            "color": palette.packed(palette.POINT_COLORS[controller.session.active]),
            "relocated": frame.relocated,
            **self._lines(frame),
            "gallery": [self._band(band) for band in self._bands],
            "tooltip": None,
        }
        if not (motion and flight_ms) and (point := controller.pointed(marks, t)) is not None:
            parts["tooltip"] = self._tooltip(point, arrays)
        sampled = [] if self._shows_texts else [row for band in self._bands for row in band.rows]
        pictured = np.concatenate([np.array(sampled, dtype=np.int64), marks.rows[marks.pictured]])
        return Shown(parts, arrays, pictured, flight_ms)

    def pictures(self, points: np.ndarray, side: int = _PICTURE_SIDE) -> np.ndarray:
        """Never enlarged, which the browser can do."""
        if self._dataset.images is not None:
            side = min(side, max(self._dataset.images.shape[1:3]))
        return self._sprites.draw(points, side)

    def command_at(self, point: int | None) -> Command | None:
        """What a click on this sample does, if the gallery still has it."""
        for band in self._bands:
            if point is not None and point in band.rows:
                return band.command(band.rows.index(point))
        return None

    @cached_property
    def _sprites(self) -> Sprites:
        return sprites_for(self._dataset.images, self._dataset.features)

    def _arrays(self, marks: Marks) -> dict[str, np.ndarray]:
        steps = np.clip((marks.positions - self._low) / self._step + 0.5, 0, 0xFFFF)
        self._positions[marks.rows] = steps.astype("<u2").view("<u4").ravel()
        self._colors[marks.rows] = marks.colors
        # In 52 levels, so that a change too slight to see is not sent.
        self._opacity[marks.rows] = (marks.opacity * 51 + 0.5).astype(np.uint8) * 5
        drawn = np.zeros(len(self._dataset), dtype=bool)
        drawn[marks.rows] = True
        return {
            "drawn": np.packbits(drawn, bitorder="little"),
            "positions": self._positions,
            "colors": self._colors,
            "opacity": self._opacity,
            "pictured": marks.rows[marks.pictured].astype(np.uint32),
        }

    def _lines(self, frame: Frame) -> dict[str, object]:
        """With the pointer away, the browser gets the painter that is to meet it on its return."""
        strokes, camera = self._controller.strokes, self._controller.camera
        lines, painter = list(frame.outlines), self._resting_painter
        if strokes.position and strokes.over_canvas:
            painter = None
            for place, line in enumerate(lines):
                if painter := as_painter(line, camera, strokes.position):
                    del lines[place]
                    break
            if painter is None or "radius" in painter:
                self._resting_painter = painter
        outlines = [{"role": line.role, "points": flat(line.points)} for line in lines]
        return {"outlines": outlines, "painter": painter}

    def _band(self, band: Band) -> dict[str, object]:
        text_of = self._controller.text_of
        samples = [
            {"point": row, "text": text_of(row) if self._shows_texts else None} for row in band.rows
        ]
        clickable = self._controller.session.reaches and band.command(0) is not None
        return {"title": band.title, "samples": samples, "clickable": clickable}

    def _tooltip(self, point: int, arrays: dict[str, np.ndarray]) -> dict[str, object]:
        controller = self._controller
        tooltip: dict[str, object] = {
            "at": controller.strokes.position,
            "rows": controller.point_rows(point),
        }
        if self._dataset.images is not None:
            arrays["enlarged"] = self.pictures(np.array([point]), _ENLARGED_SIDE)[0]
            tooltip["picture"] = shape_of(arrays["enlarged"])
        return tooltip
