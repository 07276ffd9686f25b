"""A user of one widget on a page, with a real mouse and keyboard."""

import io
import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from .jupyterlab import PATIENCE_MS

expect.set_options(timeout=PATIENCE_MS / 3)


class WidgetUser:
    """Positions are in pixels from the plot's top left corner."""

    def __init__(self, page, which=0):
        self.page = page
        self.root = page.locator(".dbs").nth(which)
        self.find(".dbs-brush").first.wait_for()
        self.look()

    def find(self, selector):
        return self.root.locator(selector)

    def look(self):
        """Scroll to the widget, which running a cell may have moved."""
        self.root.evaluate("(root) => root.scrollIntoView({ block: 'center' })")
        self.root.scroll_into_view_if_needed()  # this waits until it stands still
        self._box = self.find(".dbs-plot").bounding_box()

    def move(self, x, y, steps=1):
        self.page.mouse.move(self._box["x"] + x, self._box["y"] + y, steps=steps)

    def drag(self, start, *path, button="left"):
        """With no path, a click."""
        self.move(*start)
        self.page.mouse.down(button=button)
        for position in path:
            self.move(*position, steps=4)
        self.page.mouse.up(button=button)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def click(self, label):
        self.root.get_by_role("button", name=label, exact=True).click()

    def count(self, brush=1):
        return int(self.find(".dbs-count").nth(brush - 1).inner_text().replace(",", ""))

    def changes_count(self, act, brush=1):
        """Do something, and wait until the brush's size is another."""
        cell = self.find(".dbs-count").nth(brush - 1)
        before = cell.inner_text()
        act()
        expect(cell).not_to_have_text(before)
        return self.count(brush)

    def wait_for_ring(self):
        expect(self.find(".dbs-status")).to_contain_text(
            re.compile(r"\d in the ring|Click to take")
        )

    def take_ring(self, depth):
        self.wait_for_ring()
        return self.changes_count(lambda: self.drag(self.in_ring(depth)))

    def grey_levels(self):
        """Of the plot, as it is on the screen."""
        picture = Image.open(io.BytesIO(self.find(".dbs-plot").screenshot()))
        return np.asarray(picture.convert("L"), dtype=int)

    def in_ring(self, depth):
        """A position between the lens's outlines, on the side nearer to the plot's middle."""
        inner, outer = (self.find(f".dbs-{role}").bounding_box() for role in ("inner", "outer"))
        x = inner["x"] + inner["width"] / 2 - self._box["x"]
        y = inner["y"] + inner["height"] / 2 - self._box["y"]
        radius = (inner["width"] + depth * (outer["width"] - inner["width"])) / 2
        return x + (radius if x < self._box["width"] / 2 else -radius), y
