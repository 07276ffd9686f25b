"""A trial on screen: the moment before it, and the brushing itself."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import pygame

from dbstudy.brushing import Frame
from dbstudy.brushing.abilities import abilities_of
from dbstudy.experiment.trial import Trial, TrialResult
from dbstudy.window import theme
from dbstudy.window.damage import DamageTracker
from dbstudy.window.display import Display, now
from dbstudy.window.fitting import draw_zoomed, fit_text, zoom_to_fit
from dbstudy.window.input import CanvasInput, is_key, is_letter
from dbstudy.window.participant.pages import draw_prose
from dbstudy.window.participant.panel import Panel
from dbstudy.window.participant.screen_loop import Screen, ScreenLoop
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Button


class Ready(Screen):
    """Time to read the task. Its button puts every pointer in one place, off the canvas."""

    def __init__(self, panel: Panel, heading: str, reminder: str = "") -> None:
        self._reminder = reminder
        self._panel = panel
        self._heading = heading
        self.button = Button(
            panel.board.layout.main_button, panel.board.words("start"), primary=True
        )

    def handle(self, event: pygame.Event) -> None:
        self.done = self.button.clicked(event)

    def draw(self, pen: Pen) -> None:
        area = self._panel.board.area
        pen.box(area.inflate(2, 2), theme.PAPER, theme.BORDER)
        middle = area.top + area.height / (4 if self._reminder else 2)
        line = pygame.FRect(area.left + 12, middle - 46, area.width - 24, 50)
        fit_text(pen, self._heading, line, theme.TITLE, "center")
        hint = self._panel.board.words("read_the_task")
        fit_text(pen, hint, line.move(0, 46), theme.BODY.colored(theme.MUTED), "center")
        rest = area.inflate(-area.width / 5, 0)
        rest.update(rest.left, middle + 70, rest.width, area.bottom - middle - 82)
        draw_zoomed(pen, self._draw_reminder, rest, zoom_to_fit(pen, self._draw_reminder, rest))
        self._panel.draw(pen)
        self.button.draw(pen)

    def _draw_reminder(self, pen: Pen, width: float) -> float:
        return draw_prose(pen, self._reminder, (0, 0), width)


class Brushing(Screen):
    """Done when Finish is clicked, or at `deadline` on the display's clock."""

    def __init__(self, panel: Panel, trial: Trial, deadline: float) -> None:
        self.trial = trial
        self.deadline = deadline
        self.button = Button(
            panel.board.layout.main_button, panel.board.words("finish"), primary=True
        )
        self._panel = panel
        self._input = CanvasInput(panel.board.canvas.camera)
        self._paced = abilities_of(trial.technique, trial.scene.settings).paced
        self._frames_ms: list[float] = []
        self._lost_focus = self._paused = False
        self._last_frame = self._finish_time = 0.0

    def begin(self, pen: Pen) -> None:
        """Draw once unseen, so that scaling the snippets and text falls before the clock starts."""
        self._draw_frame(pen, self.trial.frame(0.0))
        self._input.start = self._last_frame = now()

    def handle(self, event: pygame.Event) -> None:
        self._lost_focus |= event.type == pygame.WINDOWFOCUSLOST
        for translated in self._input.translate(event):
            if self._paced or translated.kind != "relocate":  # older plug-ins know no such event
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
        self._draw_frame(pen, self._next_frame())

    def redraw(self, display: Display) -> None:
        """Only what has changed, since a dense screen has more pixels than a frame has time for."""
        if (pen := display.resume()) is None:
            return self.draw_whole(display)
        frame, board = self._next_frame(), self._panel.board
        if parts := self._damage.advance(frame):
            board.canvas.redraw(pen, frame, parts)
        if self._panel_state(frame) != self._panel_shown:
            parts.append(board.panel.inflate(8, 8))
            pen.box(parts[-1], theme.BACKGROUND)
            self._draw_panel(pen, frame)
        return display.show_parts(parts)

    def _next_frame(self) -> Frame:
        moment = now()
        self._frames_ms.append(moment - self._last_frame)
        self._last_frame = moment
        if moment >= self.deadline and not self.done:
            self.let_go(moment)
            self.done, self._finish_time = True, moment
        return self.trial.frame(moment - self._input.start)

    def _draw_frame(self, pen: Pen, frame: Frame) -> None:
        self._damage = DamageTracker(self._panel.board.canvas, frame, pen.scale)
        self._panel.board.canvas.draw(pen, frame)
        self._draw_panel(pen, frame)

    def _panel_state(self, frame: Frame) -> tuple[object, ...]:
        return frame.status, self._panel.progress(), self.button.hovered

    def _draw_panel(self, pen: Pen, frame: Frame) -> None:
        self._panel_shown = self._panel_state(frame)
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


def run_brushing(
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
    return (
        loop.ask(screen, "empty_title", loop.words("empty_text"), ("finish_anyway", "go_back")) == 0
    )


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """A full collection takes several frames. Arrays are freed without one."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
