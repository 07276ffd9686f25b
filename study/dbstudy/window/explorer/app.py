"""The explorer's loop: events to the part that wants them, then one frame."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import TypeVar

import pygame

from dbstudy.brushing.registry import BUILT_IN
from dbstudy.brushing.warmup import warm_up
from dbstudy.errors import UserError
from dbstudy.explore.autosave import Autosave
from dbstudy.explore.projected_data import Scatterplot
from dbstudy.explore.session import Session
from dbstudy.explore.work import ViewState
from dbstudy.explore.workspace import LABELS_FILE, PICTURE_FILE
from dbstudy.window.display import now, open_display, require_display
from dbstudy.window.explorer.brush_list import BrushList
from dbstudy.window.explorer.guide import draw_help
from dbstudy.window.explorer.navigation import ZOOM_STEP, Navigation
from dbstudy.window.explorer.regions import CANVAS, SIZE
from dbstudy.window.explorer.status_lines import StatusLines
from dbstudy.window.explorer.toolbar import Toolbar, brush_key, shortcut
from dbstudy.window.explorer.tooltip import DELAY_MS
from dbstudy.window.explorer.views import Views
from dbstudy.window.input import CanvasInput, is_press
from dbstudy.window.pen import Pen
from dbstudy.window.widgets import Dialog

_CLOSE_ANYWAY, _TRY_AGAIN = 0, 1
_SETTLED_MS = 3000
"""By this long after the last input, every pause and animation is over."""
_IDLE_FRAME_MS = 500
_INPUTS = (
    pygame.MOUSEMOTION,
    pygame.MOUSEWHEEL,
    pygame.MOUSEBUTTONDOWN,
    pygame.MOUSEBUTTONUP,
    pygame.KEYDOWN,
    pygame.KEYUP,
)
_Item = TypeVar("_Item")


def get_ready() -> None:
    """Call it before the slow preparation of the data, which is wasted if there is no screen."""
    require_display()
    warm_up()


def run_explorer(
    scatterplot: Scatterplot, session: Session, view: ViewState, autosave: Autosave | None
) -> None:
    """Return when the window is closed; the labels are then in `session`."""
    with open_display(f"{scatterplot.projected.name} - dbstudy explore", SIZE) as display:
        explorer = Explorer(scatterplot, session, view, autosave, start=now())
        try:
            while not explorer.closed:
                events = display.events()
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


class Explorer:
    """Times are on the display's clock, whose `start` is time 0 for the session."""

    def __init__(
        self,
        scatterplot: Scatterplot,
        session: Session,
        view: ViewState,
        autosave: Autosave | None,
        start: float,
    ) -> None:
        self.closed = False
        self.views = Views(scatterplot, session, view)
        self.toolbar = Toolbar(session, self.views.plot)
        self._session = session
        self._autosave = autosave
        self._camera = self.views.plot.camera
        self._pointer = CanvasInput(self._camera, start)
        self._navigation = Navigation(self.views.plot, self.views.overview.camera)
        self._brush_list = BrushList(session)
        self._status = StatusLines(
            session,
            f"Saved as you go in {autosave.folder}"
            if autosave
            else "Close the window to return the labels.",
        )
        self._helping = False
        self._unsaved_dialog: Dialog | None = None
        self._last_input = self._last_frame = start
        session.set_zoom(self._camera.zoom, 0.0)

    def handle(self, event: pygame.Event) -> None:
        if event.type in _INPUTS:
            self._last_input = event.t
        if self.closed:
            return
        if self._unsaved_dialog:
            self._answer(self._unsaved_dialog.choice(event), event.t)
        elif event.type == pygame.QUIT:
            self._close(event.t)
        elif self._helping:
            self._helping = not (event.type == pygame.KEYDOWN or is_press(event))
        elif not self._brush_list.handle(event, self._time(event.t)):
            self._dispatch(event)

    def needs_frame(self, clock: float) -> bool:
        """A window that is left alone draws seldom, to spare the battery."""
        busy = self._session.stroking or clock - self._last_input < _SETTLED_MS
        return busy or clock - self._last_frame >= _IDLE_FRAME_MS

    def draw(self, pen: Pen, clock: float) -> None:
        self._last_frame = clock
        session, t = self._session, self._time(clock)
        still_ms = 0 if session.stroking else clock - self._last_input
        frame = session.frame(t)
        if self._autosave:
            self._autosave.keep_up(session.brushwork(), self.views.state(), t, still_ms)
        resting = still_ms >= DELAY_MS and not self._helping
        self.toolbar.draw(pen, frame.relocated)
        self._brush_list.draw(pen)
        self.views.draw(pen, frame, t, self._pointer.position if resting else None)
        self._status.draw(pen, frame, t, self._autosave.problem if self._autosave else "")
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
        return clock - self._pointer.start

    def _dispatch(self, event: pygame.Event) -> None:
        session, camera, t = self._session, self._camera, self._time(event.t)
        before = (camera.zoom, *camera.center)
        # A view that moved under a held painter would sweep up whatever passed.
        for_the_view = not session.stroking and self._navigation.handle(event)
        if not for_the_view:
            for translated in self._pointer.translate(event):
                session.handle(translated)
        if event.type == pygame.WINDOWLEAVE and not session.stroking:
            self._pointer.position = None
        if self.views.charts:
            self.views.charts.handle(event, self._pointer.position)
        if command := self.toolbar.clicked(event) or shortcut(event):
            self._run(command, event.t)
        elif number := brush_key(event):
            session.activate(number, t)
        if (camera.zoom, *camera.center) != before:
            session.set_zoom(camera.zoom, t)
            if self._pointer.position and CANVAS.collidepoint(self._pointer.position):
                session.handle(self._pointer.event("move", event.t))

    def _run(self, command: str, clock: float) -> None:
        session, plot, t = self._session, self.views.plot, self._time(clock)
        session_commands = {
            "undo": session.undo,
            "redo": session.redo,
            "clear": session.clear_active,
            "layout": session.toggle_layout,
            "cancel": session.cancel_stroke,
        }
        match command:
            case _ if command in session_commands:
                session_commands[command](t)
            case _ if command in BUILT_IN:
                session.switch_technique(command, t)
            case "next technique":
                session.switch_technique(_after(session.technique_name, [*reversed(BUILT_IN)]), t)
            case "dots" | "snippets" | "glyphs":
                plot.set_style(command)
            case "next style":
                plot.set_style(_after(plot.style, plot.styles))
            case "in" | "out":
                self._camera.zoom_at(CANVAS.center, ZOOM_STEP if command == "in" else 1 / ZOOM_STEP)
            case "fit":
                self._camera.reset()
            case "rename":
                session.end_stroke(t)
                self._brush_list.start_renaming()
            case "help":
                self._interrupt(clock)
                self._helping = True
            case "picture":
                self._take_picture(t)
            case "save":
                if self._autosave and self.save(clock):
                    self._status.announce(f"Wrote {self._autosave.folder / LABELS_FILE}", t)
            case "quit":
                self._close(clock)

    def _interrupt(self, clock: float) -> None:
        self._brush_list.finish_renaming()
        for event in self._pointer.interrupt(clock):
            self._session.handle(event)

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


def _after(item: _Item, items: Sequence[_Item]) -> _Item:
    return items[(items.index(item) + 1) % len(items)]
