"""The object that `dbstudy.widget` returns."""

import atexit
import threading
import traceback
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
from numpy.typing import ArrayLike, NDArray
from traitlets import Bunch

from dbstudy.errors import UserError
from dbstudy.explore.opening import Exploration
from dbstudy.explore.work import BRUSH_COUNT
from dbstudy.files import expand_home
from dbstudy.interaction.palette import POINT_COLORS, packed
from dbstudy.notebook import front_end
from dbstudy.notebook.given_labels import brushes_from
from dbstudy.notebook.responder import Responder

_saving_in: dict[Path, "BrushWidget"] = {}


def close_widget_in(folder: str | Path) -> None:
    """A cell that is run again leaves its earlier widget alive, and holding the folder."""
    if earlier := _saving_in.get(expand_home(folder).resolve()):
        earlier.close()


class BrushWidget(anywidget.AnyWidget):
    """A plot to brush in, whose labels are in step with Python.

    `observe(callback, "labels")` calls back after each stroke, undo or assignment that changes
    the labels, and `observe(callback, "names")` when `names` changes.

    Example:
        >>> view.observe(lambda change: print((change.new == 1).sum()), "labels")
    """

    _esm = front_end.script()
    _css = front_end.read("widget.css")

    def __init__(self, exploration: Exploration, resources: ExitStack, size: int) -> None:
        """It takes over `resources`, which hold the exploration open, until `close`."""
        # JupyterLab may deliver the browser's requests in another thread than the cells'.
        self._lock = threading.RLock()
        self._resources: ExitStack | None = None
        self._session = exploration.session
        self._dataset = exploration.scatterplot.projected.dataset
        self._responder = Responder(exploration, size)
        self._told = self._observable()
        self._told_of: object = None
        super().__init__()
        self.on_msg(self._answer)
        self._resources = resources.pop_all()
        if exploration.autosave:
            folder = exploration.autosave.folder.resolve()
            _saving_in[folder] = self
            self._resources.callback(_saving_in.pop, folder)
            atexit.register(self.close)
            self._resources.callback(atexit.unregister, self.close)

    def __repr__(self) -> str:
        labels = self.labels
        return f"<dbstudy.widget: {np.count_nonzero(labels):,} of {len(labels):,} rows brushed>"

    @property
    def labels(self) -> NDArray[np.int64]:
        """Each row's brush number, or 0 for a row that is in no brush or is not shown.

        Assign numbers, a mask, or text whose values become named brushes. Undo takes it back.
        """
        with self._lock:
            labels = self._dataset.per_source_row(self._session.labels, 0).astype(np.int64)
        labels.flags.writeable = False  # a change to this copy would silently do nothing
        return labels

    @labels.setter
    def labels(self, given: ArrayLike) -> None:
        numbers, names = brushes_from(given, self._dataset, BRUSH_COUNT)
        with self._changing():
            self._responder.take_over(numbers, names)

    @property
    def names(self) -> dict[int, str]:
        """The name of each brush that has points, by its number. Assign a dict to rename some."""
        with self._lock:
            used = np.flatnonzero(self._session.counts()[1:]).tolist()
            return {place + 1: self._session.names[place] for place in used}

    @names.setter
    def names(self, given: Mapping[int, str]) -> None:
        if not isinstance(given, Mapping) or not set(given) <= set(range(1, BRUSH_COUNT + 1)):
            raise UserError(
                f'names takes brush numbers from 1 to {BRUSH_COUNT} and text, as in {{1: "Cats"}}.'
            )
        with self._changing():
            for number, name in given.items():
                self._session.rename(int(number), str(name))

    @property
    def colors(self) -> dict[int, str]:
        """The colour of each brush in `names`, as "#rrggbb", for a linked plot."""
        return {number: f"#{packed(POINT_COLORS[number]):06x}" for number in self.names}

    def close(self) -> None:
        """Save the work, free its folder, and remove the plot. `labels` can still be read."""
        with self._lock:
            resources, self._resources = self._resources, None
            if resources is None:
                return
            with resources:
                problem = self._responder.save()
        super().close()
        _complain(problem)

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self._lock:
            if self._resources is None:
                raise UserError("This widget is closed. Make a new one with dbstudy.widget.")
            yield
            problem = self._responder.save()
            if self._responder.is_watched:
                self.send(*self._responder.update())
        self._tell_observers()
        _complain(problem)

    def _answer(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        try:
            with self._lock:
                if self._resources is None:
                    return
                self.send(*self._responder.answer(request))
            self._tell_observers()
        except Exception as error:
            # Jupyter alone would put it in a log that is seldom open.
            said = traceback.format_exception_only(error)[-1].strip()
            failure = f"{said} (The notebook's log has the traceback.)"
            self.send(
                {"failure": failure, "client": request["client"], "answers": request["number"]}
            )
            raise

    def _observable(self) -> dict[str, Any]:
        return {"labels": self.labels, "names": self.names}

    def _tell_observers(self) -> None:
        """Only between strokes, since a linked plot may take far longer than a frame."""
        with self._lock:
            session = self._session
            state = (session.history.steps[session.history.position], *session.names)
            if session.stroking or state == self._told_of:
                return
            old, new = self._told, self._observable()
            self._told, self._told_of = new, state
        for name in new:
            if not np.array_equal(old[name], new[name]):
                change = Bunch(name=name, old=old[name], new=new[name], owner=self, type="change")
                self.notify_change(change)


def _complain(problem: str) -> None:
    if problem:
        raise UserError(f"Not everything was saved. {problem}")
