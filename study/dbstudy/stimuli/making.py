"""Making the stimuli that a folder lacks, and storing each as it is finished."""

from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path

from dbstudy.design.pinning import pin_definition
from dbstudy.errors import UserError
from dbstudy.files import file_sha256, replacing
from dbstudy.locking import claim, marker_advice
from dbstudy.progress import Progress
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.feasibility import check_feasible
from dbstudy.stimuli.clusters.sampling import Sample, Sampler
from dbstudy.stimuli.data_check import data_notes
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.recipe import Made, Recipe, tuning_of
from dbstudy.stimuli.storage.manifest import (
    DamagedManifestError,
    ManifestRow,
    read_manifest,
    write_manifest,
)
from dbstudy.stimuli.storage.protection import Protection
from dbstudy.stimuli.storage.stimulus import decode
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.stimuli.study_data import data_sets
from dbstudy.workers import run_unordered

_UNLISTED_SHARE = 0.05
"""The manifest is rewritten when it has grown by this much, which is all that a crash can lose."""


class Producer:
    """Reads the data, and refuses a study that it cannot supply."""

    def __init__(self, store: StimulusStore, protection: Protection, jobs: int | None) -> None:
        study = store.study
        self._store, self._protection, self._jobs = store, protection, jobs
        self._samplers: dict[str | None, Sampler] = {}
        self.notes: tuple[str, ...] = ()
        for level in data_sets(study):
            classes = Classes(study, load_md_space(study, level))
            check_feasible(classes)
            self._samplers[level] = Sampler(classes)
            self.notes += tuple(data_notes(classes))
        self._recipe = Recipe(
            tuning=tuning_of(study.stimuli),
            own_projections=study.own_projections,
            code_digests=store.code_digests,
            folder=study.folder,
            settings_digest=store.settings_digest,
            manifest_version=store.manifest_version,
        )

    def make_missing(self, wanted: Collection[str], progress: Progress) -> set[str]:
        """Give the names of those made. A refusal leaves the folder as it was."""
        store, protection = self._store, self._protection
        with _sole_writer(store.folder):
            rows, outdated = self._read_rows()
            protection.check_outdated(outdated.values())
            # An edit to a projection's module may change nothing, so its stimuli are tried again.
            edited = {n for n in store.plan if n in rows and store.has_other_code(rows[n])}
            missing = {name for name in wanted if not store.is_whole(rows.get(name))} | edited
            expected = {
                name: sha256
                for name in missing
                if (sha256 := protection.expected(name, rows.get(name), edited=name in edited))
            }
            total = len(missing | set(wanted))
            finished = count(total - len(missing))

            def advance() -> None:
                progress("Projecting", next(finished), total)

            advance()
            restored = self._restore(expected, rows, advance)
            protection.release()
            for path in store.folder.glob("*.npz"):
                if path.stem in outdated:
                    path.unlink()
            if outdated and rows:
                self._list(rows)
            self._save(restored, rows, lambda: None)
            with closing(self._make(missing - expected.keys())) as results:
                self._save(results, rows, advance)
        return missing

    def _read_rows(self) -> tuple[dict[str, ManifestRow], dict[str, ManifestRow]]:
        """The manifest's rows that were made for these settings and data, and the others."""
        try:
            rows = read_manifest(self._store.manifest_path)
        except DamagedManifestError:
            rows = {}
        digests = {
            (self._store.settings_digest, level, sampler.classes.space.digest)
            for level, sampler in self._samplers.items()
        }
        current = {
            name: row
            for name, row in rows.items()
            if (row.settings_digest, row.data, row.data_digest) in digests
        }
        return current, {name: row for name, row in rows.items() if name not in current}

    def _sample(self, name: str) -> Sample:
        spec = self._store.plan[name]
        return self._samplers[spec.conditions.get("data")].draw(spec)

    def _make(self, names: Iterable[str]) -> Generator[Made, None, None]:
        """Large stimuli come first, so that no worker ends alone."""
        plan = self._store.plan
        ordered = sorted(names, key=lambda name: (-plan[name].clusters * plan[name].points, name))
        return run_unordered(self._recipe.make, map(self._sample, ordered), self._jobs)

    def _restore(
        self, expected: dict[str, str], listed: Collection[str], advance: Callable[[], None]
    ) -> list[Made]:
        """Make stimuli again, and refuse unless all of them have the `expected` hashes."""
        restored = []
        with closing(self._make(expected)) as results:
            for made in results:
                name, copied = made[0].stimulus, None
                if made[0].sha256 != expected[name] and name not in listed:
                    copied = self._copied_in(name, expected[name])
                restored.append(copied or made)
                self._protection.check_remade(restored[-1][0], expected[name])
                advance()
        return restored

    def _copied_in(self, name: str, sha256: str) -> Made | None:
        """A recorded stimulus from another computer, whose manifest did not come with it."""
        path = self._store.path(name)
        if not path.is_file() or file_sha256(path) != sha256:
            return None
        sample, points = self._sample(name), decode(path.read_bytes(), path).projection
        return self._recipe.remake(sample, points) if len(points) == len(sample.data) else None

    def _save(
        self, results: Iterable[Made], rows: dict[str, ManifestRow], advance: Callable[[], None]
    ) -> None:
        store, unlisted = self._store, 0
        try:
            for number, (row, content) in enumerate(results):
                if number == 0:
                    pin_definition(store.study, store.folder)
                if row != rows.get(row.stimulus):
                    store.gallery_path.unlink(missing_ok=True)
                    store.check_path.unlink(missing_ok=True)
                with replacing(store.path(row.stimulus)) as file:
                    file.write(content)
                rows[row.stimulus] = row
                unlisted += 1
                if unlisted >= len(rows) * _UNLISTED_SHARE:
                    self._list(rows)
                    unlisted = 0
                advance()
        finally:
            if unlisted:
                self._list(rows)

    def _list(self, rows: dict[str, ManifestRow]) -> None:
        """Rows beyond the plan, of a cohort that was made smaller, are kept."""
        names = dict.fromkeys([*self._store.plan, *rows])
        write_manifest(self._store.manifest_path, [rows[name] for name in names if name in rows])


@contextmanager
def _sole_writer(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    with claim(lock := folder / ".lock") as claimed:
        if not claimed:
            raise UserError(
                f"Another dbstudy is generating the stimuli in {folder}. Wait for it to finish."
                + marker_advice(lock)
            )
        for draft in folder.glob(".*.part"):  # left by a run that was killed
            draft.unlink()
        yield
