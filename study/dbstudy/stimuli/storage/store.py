"""A study's folder of generated stimuli."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from pathlib import Path
from types import MappingProxyType

from dbstudy.design.forms import cohort_step
from dbstudy.design.meaning import stimuli_digest
from dbstudy.design.schedule import build_schedule
from dbstudy.design.stimulus_plan import StimulusSpec, stimulus_plan
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.files import file_sha256
from dbstudy.projections.own import code_digest
from dbstudy.stimuli.quality.distortion_check import DistortionCheck, check_distortions
from dbstudy.stimuli.storage.manifest import MANIFEST_VERSION, ManifestRow, read_manifest
from dbstudy.stimuli.storage.stimulus import Stimulus, decode


class StimulusStore:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.folder = study.stimuli_folder
        self.manifest_path = self.folder / "manifest.csv"
        self.gallery_path = self.folder / "gallery.png"
        self.check_path = self.folder / "distortion-check.txt"

    @property
    def plan(self) -> Mapping[str, StimulusSpec]:
        return _plan(self.study)

    @property
    def names(self) -> list[str]:
        return list(self.plan)

    @property
    def settings_digest(self) -> str:
        return _settings_digest(self.study)

    @cached_property
    def code_digests(self) -> dict[str, str]:
        own = self.study.own_projections
        return {level: code_digest(spec, self.study.folder) for level, spec in own.items()}

    @property
    def manifest_version(self) -> int:
        """A study that the first release could run keeps that release's format."""
        is_new = self.study.version > 1 or self.study.datasets or self.study.own_projections
        return MANIFEST_VERSION if is_new else 1

    def path(self, name: str) -> Path:
        return self.folder / f"{name}.npz"

    def manifest(self) -> Mapping[str, ManifestRow]:
        """Give the rows by stimulus name."""
        rows, digests = _listing(self.manifest_path.absolute(), _stamp(self.manifest_path))
        if not rows:
            raise UserError(
                f"There are no stimuli in {self.folder.resolve()}. If the study has begun, change "
                f"to the folder that holds its stimuli and results. Otherwise run "
                f"{self.study.command('generate-stimuli')}."
            )
        if digests != {self.settings_digest}:
            raise UserError(
                f"The stimuli in {self.folder} were made for other settings than the study file "
                f"has now. Undo the change to the study file, or replace them. {self._remedy}"
            )
        return rows

    def load(self, name: str) -> Stimulus:
        row = self._row(name, self.manifest())
        content = self.path(name).read_bytes()
        self._check_hash(row, hashlib.sha256(content).hexdigest())
        return decode(content, self.path(name))

    def load_if_whole(self, name: str) -> Stimulus | None:
        return self.load(name) if self.is_whole(self.manifest().get(name)) else None

    def is_whole(self, row: ManifestRow | None) -> bool:
        if row is None:
            return False
        path = self.path(row.stimulus)
        return path.is_file() and file_sha256(path) == row.sha256

    def has_other_code(self, row: ManifestRow) -> bool:
        """Whether the module of its projection has been edited since."""
        return row.code_digest != self.code_digests.get(row.distortion)

    def verify(self, names: Iterable[str] | None = None) -> None:
        """Raise unless these stimuli, or all, are there, unchanged and made for the study."""
        rows = self.manifest()
        for name in self.names if names is None else names:
            self._check_hash(self._row(name, rows), file_sha256(self.path(name)))

    def made(self) -> list[tuple[StimulusSpec, ManifestRow]]:
        """Those of the plan that have been generated, in its order."""
        rows = self.manifest()
        return [(spec, rows[name]) for name, spec in self.plan.items() if name in rows]

    def distortion_check(self) -> DistortionCheck:
        """Of the main stimuli that have been generated so far."""
        rows = [row for spec, row in self.made() if not spec.training]
        return check_distortions(rows, sum(not spec.training for spec in self.plan.values()))

    def _row(self, name: str, rows: Mapping[str, ManifestRow]) -> ManifestRow:
        if name not in rows or not self.path(name).is_file():
            raise UserError(f"The stimulus {self.path(name)} is missing. {self._remedy}")
        return rows[name]

    def _check_hash(self, row: ManifestRow, sha256: str) -> None:
        if sha256 != row.sha256:
            raise UserError(
                f"The stimulus {self.path(row.stimulus)} has changed since it was generated. "
                f"{self._remedy}"
            )

    @property
    def _remedy(self) -> str:
        return f"Run {self.study.command('generate-stimuli')}."


# Replaying a cohort opens a store for every trial, so what takes a pass over all stimuli is cached.


@lru_cache(8)
def _plan(study: Study) -> Mapping[str, StimulusSpec]:
    return MappingProxyType({spec.name: spec for spec in stimulus_plan(study)})


@lru_cache(8)
def _settings_digest(study: Study) -> str:
    """The design counts too: it decides the turns of the targets, and the training rows."""
    design = _design_of_any_cohort(study) if study.can_grow else list(_plan(study))
    return hashlib.sha256(" ".join([stimuli_digest(study), *design]).encode()).hexdigest()[:16]


def _design_of_any_cohort(study: Study) -> list[str]:
    """Of a variable that leaves the stimulus alone, only the number of levels matters."""
    of_stimulus = study.acting_on("stimulus")
    roles = [
        [(name, levels if name in of_stimulus else len(levels)) for name, levels in role.items()]
        for role in (study.factors, study.between, study.controlled)
    ]
    first_set = build_schedule(study)[: cohort_step(study) * study.trials_each]
    return [json.dumps(roles), *(trial.stimulus for trial in first_set)]


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@lru_cache(4)
def _listing(path: Path, stamp: object) -> tuple[Mapping[str, ManifestRow], set[str]]:
    """A manifest's rows and their settings digests. A new `stamp` has it read again."""
    rows = read_manifest(path)
    return MappingProxyType(rows), {row.settings_digest for row in rows.values()}
