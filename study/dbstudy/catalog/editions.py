"""Which definition of a bundled study a folder goes on with."""

import logging
from pathlib import Path

from dbstudy.design.loading import parse_study, read_study_text
from dbstudy.design.meaning import study_digest
from dbstudy.design.pinning import DEFINITION_FILE
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.records.record_folder import first_sittings
from dbstudy.files import results_folder, stimuli_folder
from dbstudy.messages import Option, command_line
from dbstudy.paper.studies import EDITIONS, bundled_text

_TRACES = ("manifest.csv", "*.npz", "*.jsonl", "*.withdrawn", "*.erased")


def load_bundled(name: str, root: Path) -> Study:
    """The definition that the study was begun with under `root`, or else the newest."""
    folders = (
        results_folder(name, root),
        stimuli_folder(name, root),
        results_folder(name, root, simulated=True),
    )
    study = _pinned(name, root, folders) or _unpinned(name, root, folders)
    if study.version < EDITIONS[-1]:
        start = command_line("init", f"new-{name}", Option("from", name))
        logging.getLogger(__name__).warning(
            f"Note: {name} was begun in this folder with an earlier definition (version "
            f"{study.version}), and goes on with it. To start the corrected study, work in "
            f"another folder, or run {start}."
        )
    return study


def _pinned(name: str, root: Path, folders: tuple[Path, ...]) -> Study | None:
    """Where the copies differ in the number of participants, the cohort was raised in one."""
    paths = [path for folder in folders if (path := folder / DEFINITION_FILE).is_file()]
    if not paths:
        return None
    studies = {
        path: parse_study(read_study_text(path), name, root, label=str(path)) for path in paths
    }
    first = studies[paths[0]]
    alike = [study for study in studies.values() if study_digest(study) == study_digest(first)]
    stimuli_copy = studies.get(folders[1] / DEFINITION_FILE, first)
    if stimuli_copy not in alike:
        raise UserError(
            f"{paths[0]} and {folders[1] / DEFINITION_FILE} define different studies. Undo the "
            "edit to one of them, or bring back the stimuli that the participants were given."
        )
    return max(alike, key=lambda study: study.participants)


def _unpinned(name: str, root: Path, folders: tuple[Path, ...]) -> Study:
    """The first release kept no copy, and records may be passed on without theirs."""
    if first := next((sitting for folder in folders for sitting in first_sittings(folder)), None):
        edition = min(first.study.get("version", 1), EDITIONS[-1])
    else:
        is_begun = any(any(folder.glob(pattern)) for folder in folders for pattern in _TRACES)
        edition = EDITIONS[0] if is_begun else EDITIONS[-1]
    return parse_study(bundled_text(name, edition), name, root)
