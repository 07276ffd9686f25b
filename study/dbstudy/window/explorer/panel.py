"""The tabs to the right of the canvas: the guide, the gallery, the charts and the colours."""

from enum import Enum

import pygame

from dbstudy.brushing import Frame
from dbstudy.explore.attributes import has_attributes
from dbstudy.interaction.commands import Command
from dbstudy.interaction.controller import Controller
from dbstudy.interaction.hints import current_step
from dbstudy.window.explorer.charts import Charts
from dbstudy.window.explorer.color_page import ColorPage
from dbstudy.window.explorer.gallery_page import GalleryPage, Item
from dbstudy.window.explorer.guide import draw_guide
from dbstudy.window.explorer.layer import Layer
from dbstudy.window.explorer.linked_colors import LinkedColors
from dbstudy.window.explorer.regions import PANEL, TABS
from dbstudy.window.explorer.toolbar import BUTTON_TEXT
from dbstudy.window.input import is_press, wheel_turn
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button

_TAB_WIDTH = 66


class Tab(Enum):
    GUIDE = "Guide"
    GALLERY = "Gallery"
    CHARTS = "Charts"
    COLOR = "Colour"


class SidePanel:
    """Until a tab is chosen, it shows the one that suits the data and the moment."""

    def __init__(self, controller: Controller, colors: LinkedColors, first_attribute: int) -> None:
        self._controller = controller
        self._colors = colors
        dataset = controller.dataset
        self.charts = Charts(dataset, colors, first_attribute) if has_attributes(dataset) else None
        self.gallery = GalleryPage(controller)
        self.color_page = ColorPage(controller)
        self._guide = Layer(PANEL)
        self._chosen: Tab | None = None
        self._last_shown = Tab.GUIDE
        self._previewed: int | None = None
        tabs = [tab for tab in Tab if self.charts or tab is not Tab.CHARTS]
        self.buttons = {
            tab: Button((TABS.left + place * (_TAB_WIDTH + 4), TABS.top, _TAB_WIDTH, 25), tab.value)
            for place, tab in enumerate(tabs)
        }

    @property
    def tab(self) -> Tab:
        if self._chosen:
            return self._chosen
        if self._controller.dataset.texts is not None:
            return Tab.GALLERY
        if self.charts:
            return Tab.CHARTS
        session = self._controller.session
        return Tab.GALLERY if session.labels.any() and not session.stroking else self._last_shown

    def next_tab(self) -> None:
        tabs = list(self.buttons)
        self._chosen = tabs[(tabs.index(self.tab) + 1) % len(tabs)]

    def handle(self, event: pygame.Event) -> Command | None:
        for tab, button in self.buttons.items():
            if button.clicked(event):
                self._chosen = tab
        pointer = self._controller.strokes.position
        if pointer is None or not PANEL.collidepoint(pointer):
            return None
        if event.type == pygame.MOUSEWHEEL and self.tab is Tab.COLOR:
            self.color_page.turn_wheel(pointer, wheel_turn(event, shift=False))
        elif event.type == pygame.MOUSEWHEEL and self.tab is Tab.CHARTS and self.charts:
            self.charts.turn_wheel(wheel_turn(event, shift=False))
        elif is_press(event) and self.tab is Tab.COLOR:
            return self.color_page.command_at(event.pos)
        elif is_press(event) and (item := self.item()):
            return item.command
        return None

    def item(self) -> Item | None:
        """What the pointer is on in the gallery."""
        if self.tab is not Tab.GALLERY or self._controller.session.stroking:
            return None
        return self.gallery.item_at(self._controller.strokes.position)

    def preview(self) -> None:
        """Have the canvas show what a click in the gallery would take."""
        item = self.item()
        takes = item.takes if item else None
        if takes != self._previewed:
            self._previewed = takes
            self._controller.session.preview_ring(takes)

    def draw(self, pen: Pen, frame: Frame, pointed: int | None) -> None:
        session = self._controller.session
        self._last_shown = shown = self.tab
        for tab, button in self.buttons.items():
            button.selected = tab is shown
            button.draw(pen, BUTTON_TEXT)
        if shown is Tab.GALLERY:
            self.gallery.draw(pen, frame, self._colors.version)
        elif shown is Tab.CHARTS and self.charts:
            self.charts.draw(pen, session.active, pointed)
        elif shown is Tab.COLOR:
            self.color_page.draw(pen)
        else:
            step = current_step(session, frame)
            content = (session.technique_name, step)
            self._guide.draw(pen, content, lambda pen: draw_guide(pen, session, step))
