"""Bringing a study's stimuli up to date.

The numerical libraries are imported only once there is work to do, since this runs before every
participant.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import filelock

from dbstudy.design.study import NAMED_SOURCES, Study
from dbstudy.errors import UserError
from dbstudy.files import file_sha256, replacing
from dbstudy.progress import Progress, unreported
from dbstudy.stimuli.quality.gallery import gallery_is_whole, write_gallery
from dbstudy.stimuli.storage.manifest import (
    DamagedManifestError,
    ManifestRow,
    read_manifest,
    write_manifest,
)
from dbstudy.stimuli.storage.protection import Protection
from dbstudy.stimuli.storage.store import StimulusStore


class Generation(NamedTuple):
    generated: int
    kept: int
    notes: tuple[str, ...] = ()
    """How the data was read, if anything was generated."""


def generate_stimuli(
    study: Study,
    jobs: int | None = None,
    progress: Progress | None = None,
    *,
    protection: Callable[[], Protection] | None = None,
) -> Generation:
    """Make what is missing, damaged or out of date. Each stimulus is stored as it is finished.

    `protection` is asked only if there is work to do. A study that may have records needs one,
    which `experiment.preparing` supplies.
    """
    store = StimulusStore(study)
    if _is_up_to_date(store):
        outcome = Generation(0, len(store.names))
    else:
        guard = protection() if protection else Protection(study)
        outcome = _make_missing(store, guard, jobs, progress or unreported)
    if not gallery_is_whole(store.gallery_path):
        write_gallery(store.gallery_path, store.made(), store.load)
    check = f"{store.distortion_check().describe()}\n".encode()
    if not store.check_path.is_file() or store.check_path.read_bytes() != check:
        with replacing(store.check_path) as file:
            file.write(check)
    return outcome


def _is_up_to_date(store: StimulusStore) -> bool:
    try:
        store.verify()
    except UserError:
        return False
    source = store.study.source_of(store.study.data)
    # Named data sets never change, and a second lab computer may have only the stimuli.
    if source in NAMED_SOURCES or not Path(source).exists():
        return True
    from dbstudy.stimuli.md_space import data_digest
    from dbstudy.stimuli.study_data import read_study_data

    digest = data_digest(read_study_data(store.study))
    return all(row.data_digest == digest for row in store.manifest().values())


def _make_missing(
    store: StimulusStore, protection: Protection, jobs: int | None, progress: Progress
) -> Generation:
    study = store.study
    progress("Reading the data", 0, 1)
    from dbstudy.projections.signature import Tuning
    from dbstudy.stimuli.clusters.classes import Classes
    from dbstudy.stimuli.clusters.feasibility import check_feasible
    from dbstudy.stimuli.clusters.sampling import draw_samples
    from dbstudy.stimuli.md_space import load_md_space
    from dbstudy.stimuli.recipe import Recipe
    from dbstudy.workers import run_unordered

    classes = Classes(study, load_md_space(study))
    check_feasible(classes)
    samples = {sample.spec.name: sample for sample in draw_samples(classes)}
    progress("Reading the data", 1, 1)
    recipe = Recipe(
        tuning=Tuning(**study.stimuli.model_dump(include=set(Tuning._fields))),
        settings_digest=store.settings_digest,
        data_digest=classes.space.digest,
    )
    with _sole_writer(store.folder):
        rows = _clear_outdated(store, protection, classes.space.digest)
        missing = [name for name in samples if not _is_whole(store, rows.get(name))]
        # Recorded stimuli come first, to refuse early; then large ones, so no worker ends alone.
        missing.sort(key=lambda name: (name not in protection.hashes, -len(samples[name].data)))
        kept = len(samples) - len(missing)
        progress("Projecting", kept, len(samples))
        with closing(run_unordered(recipe.make, [samples[name] for name in missing], jobs)) as made:
            for done, (row, content) in enumerate(made, start=kept + 1):
                protection.check_remade(row, rows.get(row.stimulus))
                if row != rows.get(row.stimulus):
                    store.gallery_path.unlink(missing_ok=True)
                    store.check_path.unlink(missing_ok=True)
                with replacing(store.path(row.stimulus)) as file:
                    file.write(content)
                rows[row.stimulus] = row
                write_manifest(store.manifest_path, (rows[n] for n in samples if n in rows))
                progress("Projecting", done, len(samples))
    return Generation(len(missing), kept, classes.space.notes)


@contextmanager
def _sole_writer(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with filelock.FileLock(folder / ".lock", blocking=False):
            for draft in folder.glob(".*.part"):  # left by a run that was killed
                draft.unlink()
            yield
    except filelock.Timeout as error:
        raise UserError(
            f"Another dbstudy is generating the stimuli in {folder}. Wait for it to finish."
        ) from error


def _clear_outdated(
    store: StimulusStore, protection: Protection, data_digest: str
) -> dict[str, ManifestRow]:
    """Delete stimuli made for other settings or data, and give the manifest's other rows."""
    try:
        rows = read_manifest(store.manifest_path)
    except DamagedManifestError:
        rows = {}
    current = {
        name: row
        for name, row in rows.items()
        if (row.settings_digest, row.data_digest) == (store.settings_digest, data_digest)
    }
    outdated = rows.keys() - current.keys()
    protection.check_outdated(rows[name] for name in outdated)
    protection.release()
    for path in store.folder.glob("*.npz"):
        if path.stem in outdated:
            path.unlink()
    return current


def _is_whole(store: StimulusStore, row: ManifestRow | None) -> bool:
    if row is None:
        return False
    path = store.path(row.stimulus)
    return path.is_file() and file_sha256(path) == row.sha256
