"""Bringing a study's stimuli up to date.

The numerical libraries are imported only once there is work to do, since this runs before every
participant.
"""

from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dbstudy.design.pinning import pin_definition
from dbstudy.design.study import NAMED_SOURCES, Study
from dbstudy.errors import UserError
from dbstudy.files import replacing
from dbstudy.progress import Progress, unreported
from dbstudy.stimuli.quality.gallery import gallery_is_whole, write_gallery
from dbstudy.stimuli.storage.protection import Protection
from dbstudy.stimuli.storage.store import StimulusStore


class Generation(NamedTuple):
    generated: int
    kept: int
    """Of the stimuli that were asked for."""
    notes: tuple[str, ...] = ()
    """How the data was read, if anything was generated."""


def generate_stimuli(
    study: Study,
    jobs: int | None = None,
    progress: Progress | None = None,
    *,
    names: Collection[str] | None = None,
    protection: Callable[[], Protection] | None = None,
) -> Generation:
    """Make what is missing, damaged or out of date, among these `names` or all.

    `protection` is asked only if there is work to do. A study that may have records needs one,
    which `experiment.preparing` supplies.
    """
    store = StimulusStore(study)
    wanted = {name for name in store.plan if names is None or name in names}
    if _is_up_to_date(store, wanted):
        outcome = Generation(0, len(wanted))
    else:
        report = progress or unreported
        report("Reading the data", 0, 1)
        from dbstudy.stimuli.making import Producer

        producer = Producer(store, protection() if protection else Protection(study), jobs)
        report("Reading the data", 1, 1)
        made = producer.make_missing(wanted, report)
        outcome = Generation(len(made), len(wanted - made), producer.notes)
    with suppress(PermissionError):  # stimuli that are up to date may lie in a read-only archive
        pin_definition(study, store.folder)
    _write_summaries(store)
    return outcome


def _is_up_to_date(store: StimulusStore, wanted: Collection[str]) -> bool:
    try:
        store.verify(wanted)
    except UserError:
        return False
    rows = [row for _, row in store.made()]
    if any(map(store.has_other_code, rows)):
        return False
    for level in {row.data for row in rows}:
        source = store.study.source_of(store.study.data_for({"data": level}))
        # Named data sets never change, and a second lab computer may have only the stimuli.
        if source in NAMED_SOURCES or not Path(source).exists():
            continue
        from dbstudy.stimuli.md_space import data_digest
        from dbstudy.stimuli.study_data import read_study_data

        digest = data_digest(read_study_data(store.study, level))
        if any(row.data_digest != digest for row in rows if row.data == level):
            return False
    return True


def _write_summaries(store: StimulusStore) -> None:
    check = f"{store.distortion_check().describe()}\n".encode()
    is_current = store.check_path.is_file() and store.check_path.read_bytes() == check
    if not is_current or not gallery_is_whole(store.gallery_path):
        # With one slot asked for, another slot's file may be damaged or gone.
        write_gallery(store.gallery_path, store.study, store.made(), store.load_if_whole)
    if not is_current:
        with replacing(store.check_path) as file:
            file.write(check)
