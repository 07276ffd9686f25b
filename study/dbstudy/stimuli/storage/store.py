"""A study's folder of generated stimuli."""

import hashlib
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from dbstudy.design.meaning import stimuli_digest
from dbstudy.design.stimulus_plan import StimulusSpec, stimulus_plan
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.files import file_sha256
from dbstudy.stimuli.quality.distortion_check import DistortionCheck, check_distortions
from dbstudy.stimuli.storage.manifest import ManifestRow, read_manifest
from dbstudy.stimuli.storage.stimulus import Stimulus, decode


class StimulusStore:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.folder = study.stimuli_folder
        self.manifest_path = self.folder / "manifest.csv"
        self.gallery_path = self.folder / "gallery.png"
        self.check_path = self.folder / "distortion-check.txt"

    @cached_property
    def plan(self) -> dict[str, StimulusSpec]:
        return {spec.name: spec for spec in stimulus_plan(self.study)}

    @property
    def names(self) -> list[str]:
        return list(self.plan)

    @cached_property
    def settings_digest(self) -> str:
        """The plan counts too: it decides the turns of the targets, and the training rows."""
        settings = " ".join([stimuli_digest(self.study), *self.names])
        return hashlib.sha256(settings.encode()).hexdigest()[:16]

    def path(self, name: str) -> Path:
        return self.folder / f"{name}.npz"

    def manifest(self) -> dict[str, ManifestRow]:
        """Give the rows by stimulus name."""
        rows = read_manifest(self.manifest_path)
        if not rows:
            raise UserError(
                f"There are no stimuli in {self.folder.resolve()}. If the study has begun, change "
                f"to the folder that holds its stimuli and results. Otherwise run "
                f"{self.study.command('generate-stimuli')}."
            )
        if any(row.settings_digest != self.settings_digest for row in rows.values()):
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
        return check_distortions([row for spec, row in self.made() if not spec.training])

    def _row(self, name: str, rows: dict[str, ManifestRow]) -> ManifestRow:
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
