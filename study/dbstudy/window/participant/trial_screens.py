"""A trial on screen: the moment before it, and the brushing itself."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import pygame

from dbstudy.experiment.trial import Trial, TrialResult
from dbstudy.window import theme
from dbstudy.window.display import now
from dbstudy.window.input import CanvasInput, is_key, is_letter
from dbstudy.window.participant.panel import Panel
from dbstudy.window.participant.screen_loop import Screen, ScreenLoop
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button


class Ready(Screen):
    """Time to read the task. Its button puts every pointer in one place, off the canvas."""

    def __init__(self, panel: Panel, heading: str) -> None:
        self._panel = panel
        self._heading = heading
        self.button = Button(panel.board.layout.main_button, "Start", primary=True)

    def handle(self, event: pygame.Event) -> None:
        self.done = self.button.clicked(event)

    def draw(self, pen: Pen) -> None:
        area = self._panel.board.layout.canvas
        pen.box(area.inflate(2, 2), theme.PAPER, theme.BORDER)
        pen.text(self._heading, (area.centerx, area.centery - 40), theme.TITLE, "center")
        hint = theme.BODY.colored(theme.MUTED)
        pen.text("Read the task, then click Start.", area.move(0, 4).center, hint, "center")
        self._panel.draw(pen)
        self.button.draw(pen)


class Brushing(Screen):
    """Done when Finish is clicked, or at `deadline` on the display's clock."""

    def __init__(self, panel: Panel, trial: Trial, deadline: float) -> None:
        self.trial = trial
        self.deadline = deadline
        self.button = Button(panel.board.layout.main_button, "Finish", primary=True)
        self._panel = panel
        self._input = CanvasInput(panel.board.canvas.camera)
        self._frames_ms: list[float] = []
        self._lost_focus = self._paused = False
        self._last_frame = self._finish_time = 0.0

    def begin(self, pen: Pen) -> None:
        """Draw once unseen, so that scaling the snippets and text falls before the clock starts."""
        self._draw_at(pen, 0.0)
        self._input.start = self._last_frame = now()

    def handle(self, event: pygame.Event) -> None:
        self._lost_focus |= event.type == pygame.WINDOWFOCUSLOST
        for translated in self._input.translate(event):
            self.trial.handle(translated)
        if is_key(event, pygame.K_ESCAPE):
            self.trial.handle(self._input.event("cancel", event.t))
        elif is_letter(event, "r"):
            self.trial.handle(self._input.event("layout", event.t))
        elif self.button.clicked(event):
            self.done, self._finish_time = True, event.t

    def takes_escape(self, t: float) -> bool:
        return self.trial.frame(t - self._input.start).cancellable

    def interrupt(self, t: float) -> None:
        self._paused = True
        self.let_go(t)

    def let_go(self, t: float) -> None:
        """End the stroke and the held keys, whose release this screen will not be told of."""
        for event in self._input.interrupt(t):
            self.trial.handle(event)

    def draw(self, pen: Pen) -> None:
        moment = now()
        self._frames_ms.append(moment - self._last_frame)
        self._last_frame = moment
        if moment >= self.deadline and not self.done:
            self.let_go(moment)
            self.done, self._finish_time = True, moment
        self._draw_at(pen, moment - self._input.start)

    def _draw_at(self, pen: Pen, t: float) -> None:
        frame = self.trial.frame(t)
        self._panel.board.canvas.draw(pen, frame)
        self._panel.draw(pen, frame.status)
        self.button.draw(pen)

    def result(self) -> TrialResult:
        # The last frame counts too: a stall in it delays the click that stops the clock.
        last_frame_ms = max(0.0, self._finish_time - self._last_frame)
        return self.trial.finish(
            self._finish_time - self._input.start,
            frames_ms=[*self._frames_ms[1:], last_frame_ms],
            lost_focus=self._lost_focus,
            paused=self._paused,
        )


def brush(
    loop: ScreenLoop, panel: Panel, trial: Trial, deadline: float = float("inf")
) -> TrialResult:
    """Let the participant brush until they finish; with nothing selected, they are asked first."""
    screen = Brushing(panel, trial, deadline)
    with no_garbage_collection():
        screen.begin(loop.display.begin())
        while True:
            loop.show(screen)
            result = screen.result()
            if result.selection or now() >= deadline or _confirms_empty(loop, screen):
                return result


def _confirms_empty(loop: ScreenLoop, screen: Brushing) -> bool:
    screen.let_go(now())
    message = "If you finish now, this trial counts as having found nothing."
    return loop.ask(screen, "Nothing is selected", message, ("Finish anyway", "Go back")) == 0


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """A full collection takes several frames. Arrays are freed without one."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
