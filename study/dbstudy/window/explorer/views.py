"""The explorer's linked views, drawn together on the screen or as a picture."""

from dataclasses import replace
from pathlib import Path

import pygame

from dbstudy.brushing import Frame
from dbstudy.explore.work import ViewState
from dbstudy.files import replacing
from dbstudy.interaction.controller import Controller
from dbstudy.interaction.marks import Marks
from dbstudy.window import theme
from dbstudy.window.explorer.brush_list import brush_row, draw_brush
from dbstudy.window.explorer.color_page import draw_legend
from dbstudy.window.explorer.layer import painting_at_once
from dbstudy.window.explorer.linked_colors import LinkedColors
from dbstudy.window.explorer.overview import Overview
from dbstudy.window.explorer.panel import SidePanel, Tab
from dbstudy.window.explorer.plot import Plot
from dbstudy.window.explorer.regions import OVERVIEW, PANEL, SIZE, STATUS
from dbstudy.window.explorer.tooltip import PointTooltip
from dbstudy.window.pen import Pen

PICTURE_SCALE = 2.0
_LISTED_IN_PICTURE = int(OVERVIEW.top // brush_row(1).height) - 2


class Views:
    def __init__(self, controller: Controller, view: ViewState) -> None:
        self._controller = controller
        self._session = controller.session
        self._colors = LinkedColors(self._session.labels, controller.lottery)
        self._plot = Plot(controller)
        self._overview = Overview(controller.scatterplot, self._colors)
        self.panel = SidePanel(controller, self._colors, view.first_attribute)
        self.tooltip = PointTooltip(controller)
        self._pointed_for: object = None
        self._pointed: int | None = None

    def state(self) -> ViewState:
        first = self.panel.charts.first if self.panel.charts else 0
        return self._controller.view_state().model_copy(update={"first_attribute": first})

    def draw(self, pen: Pen, frame: Frame, clock: float, tooltips: bool) -> None:
        controller, panel = self._controller, self.panel
        marks = controller.marks(frame, controller.is_moving(frame, clock))
        resting = controller.resting(clock) if tooltips else None
        if self._pointed_for != (marks, resting):
            self._pointed_for = (marks, resting)
            self._pointed = controller.pointed(marks, clock) if resting else None
        item = panel.item() if resting else None
        pointed = item.point if item else self._pointed
        self._colors.follow(self._session.labels, frame.colors, clock)
        self._draw_points(pen, frame, marks, pointed)
        panel.draw(pen, frame, pointed)
        if pointed is not None:
            self.tooltip.draw(pen, frame, marks, pointed)
        elif resting and panel.charts and panel.tab is Tab.CHARTS:
            panel.charts.draw_tooltip(pen, resting, self._session.names)

    def save_picture(self, path: Path, frame: Frame) -> None:
        """The views with a legend, and without the buttons or the painter."""
        controller, charts = self._controller, self.panel.charts
        pen = Pen.offscreen(SIZE if charts else (PANEL.left, SIZE[1]), PICTURE_SCALE)
        self._colors.catch_up(self._session.labels, frame.colors)
        lens = tuple(line for line in frame.outlines if line.role in ("inner", "outer"))
        with painting_at_once():
            self._draw_points(pen, replace(frame, outlines=lens), controller.marks(frame), None)
            if charts:
                charts.draw(pen, self._session.active, None)
        self._list_brushes(pen)
        projected = controller.scatterplot.projected
        moved = "; points moved by the lens" if frame.relocated else ""
        caption = f"{projected.name}, laid out by {projected.projection_name}{moved}"
        pen.text(caption, (STATUS.left, STATUS.top + 6), theme.CAPTION, max_width=STATUS.width)
        with replacing(path) as file:
            pygame.image.save(pen.surface, file, "png")

    def _list_brushes(self, pen: Pen) -> None:
        counts = self._session.counts()
        used = [(n, name, counts[n]) for n, name in enumerate(self._session.names, 1) if counts[n]]
        rows, rest = used[:_LISTED_IN_PICTURE], used[_LISTED_IN_PICTURE:]
        if rest:
            rows.append((0, f"{len(rest)} more brushes", sum(count for *_, count in rest)))
        for place, row in enumerate([*rows, (0, "Unbrushed", counts[0])], start=1):
            draw_brush(pen, brush_row(place), *row)

    def _draw_points(self, pen: Pen, frame: Frame, marks: Marks, pointed: int | None) -> None:
        controller, session = self._controller, self._session
        self._plot.draw(pen, frame, marks)
        if column := controller.coloring.column:
            name = session.names[session.active - 1] if session.has_members else None
            draw_legend(pen, column, controller.coloring.legend, name)
        self._overview.draw(pen, controller.camera, pointed)
