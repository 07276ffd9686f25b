"""Opening an analyst's session on their data, with the work that was saved before."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from dbstudy.explore.autosave import Autosave
from dbstudy.explore.label_table import copy_if_edited, import_labels
from dbstudy.explore.projected_data import ProjectedData, Scatterplot, prepare_scatterplot
from dbstudy.explore.session import Session
from dbstudy.explore.work import ViewState
from dbstudy.explore.workspace import LABELS_FILE, Workspace, default_folder, open_workspace
from dbstudy.messages import Option, Words
from dbstudy.progress import Progress, unreported


@dataclass(frozen=True)
class Exploration:
    """What a front end shows. With no `autosave`, nothing is written."""

    scatterplot: Scatterplot
    session: Session
    view: ViewState
    autosave: Autosave | None


@contextmanager
def open_exploration(
    projected: ProjectedData,
    tell: Callable[[Words], None],
    progress: Progress = unreported,
    *,
    out: Path | None = None,
    results: Path | None = None,
    inputs: Sequence[Path] = (),
    labels_file: Path | None = None,
) -> Iterator[Exploration]:
    """Work is kept in `out`, or else in a folder under `results`, or else nowhere.

    `inputs` are never written to. `tell` is given what the user should know.
    """
    imported = import_labels(labels_file, projected.dataset) if labels_file else None
    with _workspace(projected, tell, out, results, inputs) as workspace:
        scatterplot = prepare_scatterplot(projected, progress)
        session = Session(scatterplot.scene, workspace.opened.brushes if workspace else None)
        if imported:
            session.take_over(imported.labels, imported.names, 0.0)
            tell(imported.note)
        view = workspace.opened.view if workspace else ViewState()
        autosave = Autosave(workspace, projected.dataset) if workspace else None
        yield Exploration(scatterplot, session, view, autosave)


@contextmanager
def _workspace(
    projected: ProjectedData,
    tell: Callable[[Words], None],
    out: Path | None,
    results: Path | None,
    inputs: Sequence[Path],
) -> Iterator[Workspace | None]:
    first = out or (results and default_folder(results, projected.name))
    if first is None:
        yield None
        return
    with open_workspace(first, projected.origin(), out, inputs) as workspace:
        for note in workspace.notes:
            tell(note)
        exported = workspace.folder / LABELS_FILE
        if copy := copy_if_edited(exported, projected.dataset, workspace.opened.brushes):
            tell(
                f"{exported} differs from your saved brushes, and will be written again. "
                f"It is kept as {copy.name}, which " + Option("import_labels") + " can read."
            )
        yield workspace
