"""The explorer's linked views, drawn together on the screen or as a picture."""

from dataclasses import replace
from pathlib import Path

import pygame

from dbstudy.brushing import Frame
from dbstudy.explore.work import ViewState
from dbstudy.files import replacing
from dbstudy.interaction.controller import Controller
from dbstudy.interaction.hints import current_step
from dbstudy.window import theme
from dbstudy.window.explorer import tooltip
from dbstudy.window.explorer.brush_list import brush_row, draw_brush
from dbstudy.window.explorer.charts import Charts
from dbstudy.window.explorer.colouring import Colouring
from dbstudy.window.explorer.guide import draw_guide
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.overview import Overview
from dbstudy.window.explorer.plot import Plot
from dbstudy.window.explorer.regions import PANEL, SIZE, STATUS
from dbstudy.window.pen import Pen

PICTURE_SCALE = 2.0


class Views:
    def __init__(self, controller: Controller, view: ViewState) -> None:
        scatterplot, session = controller.scatterplot, controller.session
        self._controller = controller
        self._projected = scatterplot.projected
        self._session = session
        dataset = scatterplot.projected.dataset
        self.plot = Plot(controller)
        self.overview = Overview(scatterplot.scene, scatterplot.outline)
        has_attributes = dataset.is_table or dataset.images is None
        self.charts = Charts(dataset, view.first_attribute) if has_attributes else None
        self._guide = Layer(PANEL)
        self._colouring = Colouring(session.labels)
        self._tooltip = tooltip.PointTooltip(scatterplot.projected)

    def state(self) -> ViewState:
        first = self.charts.first if self.charts else 0
        return self._controller.view_state().model_copy(update={"first_attribute": first})

    def draw(self, pen: Pen, frame: Frame, clock: float, tooltips: bool) -> None:
        controller, session = self._controller, self._session
        resting = controller.resting(clock) if tooltips else None
        pointed = controller.pointed(frame, clock) if tooltips else None
        self._colouring.follow(session.labels, frame.colors, clock)
        self._draw_linked(pen, frame, pointed)
        if not self.charts:
            step = current_step(session, frame)
            content = (session.technique_name, step)
            self._guide.draw(pen, content, lambda pen: draw_guide(pen, session, step))
        if pointed is not None:
            self._tooltip.draw(
                pen, frame, controller.camera, pointed, controller.point_rows(pointed)
            )
        elif self.charts and resting:
            self.charts.draw_tooltip(pen, resting, session.names)

    def save_picture(self, path: Path, frame: Frame) -> None:
        """The views with a legend, and without the buttons or the painter."""
        session = self._session
        pen = Pen.offscreen(SIZE if self.charts else (PANEL.left, SIZE[1]), PICTURE_SCALE)
        self._colouring.catch_up(session.labels, frame.colors)
        lens = tuple(line for line in frame.outlines if line.role in ("inner", "outer"))
        self._draw_linked(pen, replace(frame, outlines=lens), None)
        counts = session.counts()
        used = [(number, name) for number, name in enumerate(session.names, 1) if counts[number]]
        for place, (number, name) in enumerate([*used, (0, "Unbrushed")], start=1):
            draw_brush(pen, brush_row(place), number, name, counts[number])
        moved = "; points moved by the lens" if frame.relocated else ""
        caption = f"{self._projected.name}, laid out by {self._projected.projection_name}{moved}"
        pen.text(caption, (STATUS.left, STATUS.top + 6), theme.CAPTION, max_width=STATUS.width)
        with replacing(path) as file:
            pygame.image.save(pen.surface, file, "png")

    def _draw_linked(self, pen: Pen, frame: Frame, pointed: int | None) -> None:
        active = self._session.active
        self.plot.draw(pen, frame, active)
        self.overview.draw(pen, self._colouring, self.plot.camera, pointed)
        if self.charts:
            self.charts.draw(pen, self._colouring, active, pointed)
