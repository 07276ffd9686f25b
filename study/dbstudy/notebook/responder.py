"""The kernel's half of the conversation: a browser's inputs in, an update out."""

import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from dbstudy.explore.opening import Exploration
from dbstudy.interaction.commands import Action, TakeBrush, TakeRing
from dbstudy.interaction.controller import Controller
from dbstudy.interaction.inputs import Input
from dbstudy.notebook.controls import Controls
from dbstudy.notebook.plot_contents import EXTENT, PlotContents
from dbstudy.notebook.updates import Update, UpdateWriter


class Responder:
    """Time is the browser's, so that a slow connection changes neither a pause nor a stroke."""

    def __init__(self, exploration: Exploration, size: int) -> None:
        self.session = exploration.session
        self.controller = Controller(
            exploration.scatterplot, self.session, exploration.view, (0, 0, EXTENT, EXTENT)
        )
        self._autosave = exploration.autosave
        self._plot = PlotContents(self.controller, size)
        self._controls = Controls(self.controller)
        self._writer = UpdateWriter(self._plot.pictures)
        self._t = 0.0
        self._offsets: dict[str, float] = {}
        self._client: str | None = None
        self._answered = 0
        self.update()  # compiling at the first request would look like a busy kernel

    @property
    def is_watched(self) -> bool:
        return self._client is not None

    def answer(self, request: dict[str, Any]) -> Update:
        began = time.perf_counter()
        self._client, self._answered = request["client"], request["number"]
        if self._client not in self._offsets:
            self.controller.interrupt(self._t)  # a page that was reloaded never let go
        if request["whole"]:
            self._writer.start_afresh()
        for given in request["inputs"]:
            self._apply(given)
        self._advance(request["t"])
        update, buffers = self.update()
        return {**update, "took": 1000 * (time.perf_counter() - began)}, buffers

    def update(self) -> Update:
        """What is to be seen now."""
        controller, t = self.controller, self._t
        frame = controller.frame(t)
        if self._autosave:
            self._autosave.keep_up(
                self.session.brushwork(), controller.view_state(), t, controller.still_ms(t)
            )
        unsaved = self._autosave and self._autosave.problem
        shown = self._plot.at(frame, t, self._writer.is_afresh)
        parts = {
            **shown.parts,
            **self._controls.parts(frame),
            "problem": f"Not saved: {unsaved}" if unsaved else str(self.session.fault or ""),
        }
        update, buffers = self._writer.write(parts, shown.arrays, shown.pictured)
        update |= {
            "client": self._client,
            "answers": self._answered,
            "again": controller.is_busy(t) or self._writer.owes_pictures,
            "urgent": self.session.is_building or self._writer.owes_pictures,
            "flightMs": shown.flight_ms,
        }
        return update, buffers

    def take_over(self, labels: np.ndarray, names: Sequence[str]) -> None:
        self.controller.interrupt(self._t)
        self.session.take_over(labels, names, self._t)

    def save(self) -> str:
        """Write everything now. Return what went wrong, if anything did."""
        if not self._autosave:
            return ""
        self.session.end_stroke(self._t)
        self._autosave.save_all(self.session.brushwork(), self.controller.view_state())
        return self._autosave.problem

    def _advance(self, clock: float) -> float:
        """Each page has a clock of its own, and the session's never goes back."""
        client = str(self._client)
        self._offsets[client] = max(self._offsets.get(client, -np.inf), self._t - clock)
        self._t = max(self._t, clock + self._offsets[client])
        return self._t

    def _apply(self, given: dict[str, Any]) -> None:
        controller, t = self.controller, self._advance(given["t"])
        action = None
        match given:
            case {"name": name}:
                self.session.rename(self.session.active, name)
                controller.last_input = t
            case {"brush": number}:
                controller.run(TakeBrush(number), t)
            case {"preview": point}:
                command = self._plot.command_at(point)
                self.session.preview_ring(command.count if isinstance(command, TakeRing) else None)
            case {"sample": point}:
                if command := self._plot.command_at(point):
                    controller.run(command, t)
            case {"command": name}:
                action = controller.run(self._controls.commands[name], t)
            case _:
                position = tuple(given.get("position", (0.0, 0.0)))
                action = controller.handle(Input(**{**given, "t": t, "position": position}))
        if action is Action.SAVE:
            self.save()
