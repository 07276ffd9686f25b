"""The explorer's loop: events to the part that wants them, then one frame."""

from itertools import count
from pathlib import Path

import pygame

from dbstudy.brushing.warmup import warm_up
from dbstudy.errors import UserError
from dbstudy.explore.opening import Exploration
from dbstudy.explore.workspace import LABELS_FILE, PICTURE_FILE
from dbstudy.interaction.commands import Action
from dbstudy.interaction.controller import Controller
from dbstudy.window.display import now, open_display, require_display
from dbstudy.window.explorer.brush_list import BrushList
from dbstudy.window.explorer.guide import draw_help
from dbstudy.window.explorer.regions import CANVAS, OVERVIEW, SIZE
from dbstudy.window.explorer.status_lines import StatusLines
from dbstudy.window.explorer.toolbar import Toolbar
from dbstudy.window.explorer.views import Views
from dbstudy.window.input import is_press, to_input
from dbstudy.window.keyboard import attach_signs, is_keystroke, read_signs, yield_to_input_method
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Dialog

_CLOSE_ANYWAY, _TRY_AGAIN = 0, 1
_IDLE_FRAME_MS = 500


def get_ready() -> None:
    """Call it before the slow preparation of the data, which is wasted if there is no screen."""
    require_display()
    warm_up()


def run_explorer(opened: Exploration) -> None:
    """Return when the window is closed; the labels are then in `opened.session`."""
    session, autosave = opened.session, opened.autosave
    with open_display(f"{opened.scatterplot.projected.name} - dbstudy explore", SIZE) as display:
        read_signs()
        explorer = Explorer(opened, start=now())
        try:
            # With nothing saved, closing on a fault would lose the labels.
            while not (explorer.closed or (session.fault and autosave)):
                events = display.events()
                attach_signs(events)
                for event in events:
                    explorer.handle(event)
                if events or explorer.needs_frame(now()):
                    explorer.draw(display.begin(), now())
                    display.show()
        finally:
            if not explorer.closed:  # Ctrl-C, or a fault
                explorer.save(now())
    if autosave and autosave.problem:
        raise UserError(f"Not everything was saved. {autosave.problem}")
    if autosave and session.fault:
        raise session.fault


class Explorer:
    """Times are on the display's clock, whose `start` is time 0 for the session."""

    def __init__(self, opened: Exploration, start: float) -> None:
        scatterplot, session, view = opened.scatterplot, opened.session, opened.view
        autosave = opened.autosave
        self.closed = False
        self.controller = Controller(scatterplot, session, view, CANVAS, OVERVIEW, start)
        self.views = Views(self.controller, view)
        self.toolbar = Toolbar(self.controller)
        self._session = session
        self._autosave = autosave
        self._brush_list = BrushList(session)
        self._status = StatusLines(
            f"Saved as you go in {autosave.folder}"
            if autosave
            else "Close the window to return the labels.",
        )
        self._helping = False
        self._unsaved_dialog: Dialog | None = None
        self._last_frame = start

    def handle(self, event: pygame.Event) -> None:
        if self.closed:
            return
        if self._unsaved_dialog:
            self._answer(self._unsaved_dialog.choice(event), event.t)
        elif event.type == pygame.QUIT:
            self._close(event.t)
        elif self._helping:
            self._helping = not (is_keystroke(event) or is_press(event))
        elif not self._brush_list.handle(event, self._time(event.t)):
            self._dispatch(event)

    def needs_frame(self, clock: float) -> bool:
        """A window that is left alone draws seldom, to spare the battery."""
        return self.controller.is_busy(clock) or clock - self._last_frame >= _IDLE_FRAME_MS

    def draw(self, pen: Pen, clock: float) -> None:
        self._last_frame = clock
        controller, session, t = self.controller, self._session, self._time(clock)
        self.views.panel.preview()
        frame = controller.frame(clock)
        if self._autosave:
            still_ms = controller.still_ms(clock)
            self._autosave.keep_up(session.brushwork(), self.views.state(), t, still_ms)
        self.toolbar.draw(pen, frame)
        self._brush_list.draw(pen)
        self.views.draw(pen, frame, clock, tooltips=not self._helping)
        problem = str(session.fault or "")
        if self._autosave and self._autosave.problem:
            problem = f"Not saved: {self._autosave.problem}"
        self._status.draw(pen, frame, t, controller.hint(frame), problem)
        if self._unsaved_dialog:
            self._unsaved_dialog.draw(pen)
        elif self._helping:
            draw_help(pen, session)

    def save(self, clock: float) -> bool:
        """Finish what is under way and write everything. Return whether that worked."""
        self._interrupt(clock)
        return not self._autosave or self._autosave.save_all(
            self._session.brushwork(), self.views.state()
        )

    def _time(self, clock: float) -> float:
        return self.controller.time(clock)

    def _dispatch(self, event: pygame.Event) -> None:
        controller = self.controller
        yield_to_input_method(event)
        if given := to_input(event, controller.strokes.shift):
            self._do(controller.handle(given), event.t)
        clicked = self.views.panel.handle(event)
        if command := self.toolbar.clicked(event) or clicked:
            self._do(controller.run(command, event.t), event.t)

    def _do(self, action: Action | None, clock: float) -> None:
        t = self._time(clock)
        match action:
            case Action.RENAME:
                self._session.end_stroke(t)
                self._brush_list.start_renaming()
            case Action.EARLIER_ATTRIBUTES | Action.LATER_ATTRIBUTES if self.views.panel.charts:
                self.views.panel.charts.turn_page(1 if action is Action.LATER_ATTRIBUTES else -1)
            case Action.NEXT_TAB:
                self.views.panel.next_tab()
            case Action.HELP:
                self._interrupt(clock)
                self._helping = True
            case Action.PICTURE:
                self._take_picture(t)
            case Action.SAVE:
                if self._autosave and self.save(clock):
                    self._status.announce(f"Wrote {self._autosave.folder / LABELS_FILE}", t)
            case Action.QUIT:
                self._close(clock)

    def _interrupt(self, clock: float) -> None:
        self._brush_list.finish_renaming()
        self.controller.interrupt(clock)

    def _take_picture(self, t: float) -> None:
        folder = self._autosave.folder if self._autosave else Path.cwd()
        paths = (folder / f"picture-{number}.png" for number in count(1))
        path = next(path for path in paths if not path.exists())
        self._status.announce(self._write_picture(path, t) or f"Saved {path}", t)

    def _write_picture(self, path: Path, t: float) -> str | None:
        """Return what went wrong, if anything did."""
        try:
            self.views.save_picture(path, self._session.frame(t))
        except (OSError, pygame.error) as error:
            return f"{path.name} was not saved: {getattr(error, 'strerror', error)}"
        return None

    def _close(self, clock: float) -> None:
        self.closed = self.save(clock)
        if not self._autosave:
            return
        if self.closed:
            failure = self._write_picture(self._autosave.folder / PICTURE_FILE, self._time(clock))
            self._autosave.problem = failure or ""
        else:
            self._unsaved_dialog = Dialog(
                SIZE,
                "Not everything is saved",
                self._autosave.problem,
                ["Close anyway", "Try again"],
            )

    def _answer(self, choice: int | None, clock: float) -> None:
        if choice == _CLOSE_ANYWAY:
            self.closed = True
        elif choice == _TRY_AGAIN:
            self._close(clock)
