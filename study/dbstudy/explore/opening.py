"""Opening an analyst's session on their data, with the work that was saved before."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from dbstudy.brushing import Technique
from dbstudy.data.names import require_name
from dbstudy.errors import UserError
from dbstudy.explore.autosave import Autosave
from dbstudy.explore.chosen_settings import settings_for
from dbstudy.explore.label_import import import_labels
from dbstudy.explore.label_table import copy_if_edited
from dbstudy.explore.projected_data import ProjectedData, Scatterplot, prepare_scatterplot
from dbstudy.explore.released_work import upgrade_for
from dbstudy.explore.session import Session
from dbstudy.explore.techniques import DEFAULT_TECHNIQUE, PAPER_TECHNIQUE, with_technique
from dbstudy.explore.work import Brushwork, ViewState
from dbstudy.explore.workspace import LABELS_FILE, Workspace, default_folder, open_workspace
from dbstudy.files import expand_home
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
    source: object = None,
    out: Path | None = None,
    results: Path | None = None,
    inputs: Sequence[Path] = (),
    labels_file: Path | None = None,
    labels_column: str | None = None,
    technique: str | type[Technique] | None = None,
    first_technique: str = DEFAULT_TECHNIQUE,
    settings: Mapping[str, object] | None = None,
    color: str | None = None,
    executor: Executor | None = None,
) -> Iterator[Exploration]:
    """Work is kept in `out`, or else in a folder under `results`, or else nowhere.

    `source` is what the data was read from, and `inputs` are never written to. `technique` and
    `color` override the saved work; `first_technique` is for work that has none yet. `tell` is
    given what the user should know. Mistakes in any of them are found before the slow part.
    """
    dataset = projected.dataset
    techniques, wanted = with_technique(technique)
    in_force = settings_for(techniques, settings or {})
    if in_force.lens_painter == "box" or in_force.relocation == "paced":
        wanted = wanted or PAPER_TECHNIQUE
        tell(
            Option("settings") + ": of the built-in techniques, only the paper's lens, "
            f"{PAPER_TECHNIQUE}, has the box and paced relocation."
            + ("" if wanted == PAPER_TECHNIQUE else " Press T until it is in hand.")
        )
    color = color and _color_column(projected, color)
    if labels_column and not labels_file:
        words = Option("import_column") + " needs a file. Name it with " + Option("import_labels")
        raise UserError(words + ".", option="import_column")
    imported = import_labels(labels_file, dataset, labels_column) if labels_file else None
    with ExitStack() as stack:
        brushes, view, autosave = Brushwork.blank(len(dataset)), ViewState(), None
        if first := out or (results and default_folder(results, projected.name)):
            upgrade = upgrade_for(source, projected)
            opening = open_workspace(first, projected.origin(), out, inputs, upgrade)
            workspace = stack.enter_context(opening)
            for note in (*workspace.notes, *_keep_edited_labels(workspace, projected)):
                tell(note)
            brushes, view = workspace.opened.brushes, workspace.opened.view
            autosave = Autosave(workspace, dataset)
        scatterplot = prepare_scatterplot(projected, progress, in_force)
        for note in scatterplot.notes:
            tell(note)
        in_hand = wanted or brushes.technique or first_technique
        brushes = brushes.model_copy(update={"technique": in_hand})
        session = Session(scatterplot.scene, brushes, techniques, executor)
        if session.fault:
            raise session.fault
        if imported:
            session.take_over(imported.labels, imported.names, 0.0)
            tell(imported.note)
        view = view.model_copy(update={"color": color or view.color})
        yield Exploration(scatterplot, session, view, autosave)


def existing_inputs(*given: object) -> list[Path]:
    """Those that are files or folders, and not names or data in memory."""
    paths = [expand_home(Path(item)) for item in given if isinstance(item, str | PathLike)]
    return [path for path in paths if path.exists()]


def _color_column(projected: ProjectedData, name: str) -> str:
    dataset = projected.dataset
    columns = dict.fromkeys([*dataset.annotations, *dataset.feature_names])
    column = require_name(dataset.name, columns, name, "color")
    if projected.hide_labels and column == dataset.label_name:
        words = "This example hides its true classes. Leave out " + Option("color") + "."
        raise UserError(words, option="color")
    return column


def _keep_edited_labels(workspace: Workspace, projected: ProjectedData) -> Iterator[Words]:
    exported = workspace.folder / LABELS_FILE
    if copy := copy_if_edited(exported, projected.dataset, workspace.opened.brushes):
        yield (
            f"{exported} differs from your saved brushes, and will be written again. "
            f"It is kept as {copy.name}, which " + Option("import_labels") + " can read."
        )
