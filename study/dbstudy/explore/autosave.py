"""Saving the work as it goes, without holding up the hand."""

import time
from concurrent.futures import Future, ThreadPoolExecutor

from dbstudy.data.csv_export import write_csv
from dbstudy.data.dataset import Dataset
from dbstudy.errors import UserError
from dbstudy.explore.label_table import label_table, note_as_written
from dbstudy.explore.work import Snapshot, ViewState, write_work
from dbstudy.explore.workspace import LABELS_FILE, WORK_FILE, Workspace

QUIET_MS = 2000
"""What is slow to write, or has failed, waits until the user has been still for this long."""
_QUICK_ROWS = 10_000
_BEARABLE_ROWS = 250_000
_GIVE_WAY_S = 0.008


class Autosave:
    """Brushes reach work.json at once; the view and a long labels.csv follow in a pause.

    A thread does the writing, since a disk may take longer than a frame. The labels of a huge
    source are only written by `save_all`, which must be called last.
    """

    def __init__(self, workspace: Workspace, dataset: Dataset) -> None:
        self.folder = workspace.folder
        self.problem = ""
        """Why the last attempt failed, if it did."""
        self._dataset = dataset
        self._saved = workspace.opened
        self._exported: tuple[str, tuple[str, ...]] | None = None
        self._attempted: Snapshot | None = None
        self._hurried = False
        self._retry_at = 0.0
        self._writer = ThreadPoolExecutor(max_workers=1)
        self._writing: Future[None] | None = None

    def keep_up(self, brushes: Snapshot, view: ViewState, t: float, still_ms: float) -> None:
        """Call it every frame. A failure only sets `problem`: the brushes are safe in memory."""
        if self._writing and not self._writing.done():
            return
        self.wait()
        quiet = still_ms >= QUIET_MS and t >= self._retry_at
        if brushes == self._attempted and not quiet:
            return
        self._attempted, self._retry_at = brushes, t + QUIET_MS
        export = len(self._dataset.row_status) <= (_BEARABLE_ROWS if quiet else _QUICK_ROWS)
        self._hurried = False
        self._writing = self._writer.submit(self._save, brushes, view, export)

    def wait(self) -> None:
        """Until what is being written is on disk."""
        writing, self._writing = self._writing, None
        self._hurried = True
        if writing:
            writing.result()

    def save_all(self, brushes: Snapshot, view: ViewState) -> bool:
        """Return whether it worked."""
        self.wait()
        self._exported = None
        self._save(brushes, view, export=True)
        return not self.problem

    def _give_way(self) -> None:
        """Making CSV text holds Python's lock, which the window needs for its frames."""
        if not self._hurried:
            time.sleep(_GIVE_WAY_S)

    def _save(self, brushes: Snapshot, view: ViewState, export: bool) -> None:
        present = brushes.steps[brushes.position]
        labels, stored = present.labels, brushes.packed()
        work = self._saved.model_copy(update={"brushes": stored, "view": view})
        packed = present.pack()
        try:
            if work != self._saved:
                write_work(self.folder / WORK_FILE, work)
                self._saved = work
            if export and (packed, brushes.names) != self._exported:
                table = label_table(self._dataset, labels, brushes.names)
                write_csv(self.folder / LABELS_FILE, table, between=self._give_way)
                note_as_written(self.folder / LABELS_FILE)
                self._exported = (packed, brushes.names)
        except OSError as error:
            self.problem = (
                f"{self.folder / WORK_FILE} cannot be written ({error.strerror}). "
                "Check the folder and the free space on the disk."
            )
        except UserError as error:
            self.problem = str(error)
        else:
            self.problem = ""
