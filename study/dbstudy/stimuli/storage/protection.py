"""Keeping the stimuli that participants' records refer to."""

import shutil
from collections.abc import Iterable, Mapping
from typing import NamedTuple, NoReturn

from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.messages import Option
from dbstudy.stimuli.storage.manifest import ManifestRow


class Recorded(NamedTuple):
    """What one file of records says of the stimuli."""

    hashes: Mapping[str, str]
    """By name, for its participant's whole slot. Empty if the file is damaged."""
    simulated: bool


class Protection:
    """With `discard_simulated`, simulated records protect nothing, and `release` deletes them."""

    def __init__(
        self, study: Study, records: Iterable[Recorded] = (), *, discard_simulated: bool = False
    ) -> None:
        self._command = study.command("generate-stimuli", Option("discard_simulated"))
        self._stimuli = study.stimuli_folder
        self._results = study.results_folder()
        self._simulated = study.results_folder(simulated=True)
        self._discard_simulated = discard_simulated
        kept = [record for record in records if not (record.simulated and discard_simulated)]
        self._has_records = bool(kept)
        self._has_people = not all(record.simulated for record in kept)
        self.hashes: dict[str, str] = {}
        for record in sorted(kept, key=lambda record: not record.simulated):  # people's win
            self.hashes |= record.hashes

    def check_outdated(self, outdated: Iterable[ManifestRow]) -> None:
        """Refuse to drop stimuli made for other settings or data, if they may have been shown."""
        if self._has_records and any(
            not self.hashes or self.hashes.get(row.stimulus) == row.sha256 for row in outdated
        ):
            self._refuse(
                f"The study file or its data has changed since the stimuli in {self._stimuli} "
                "were generated",
                "Undo the change, or save the study file under a new name to start a new study.",
            )

    def check_remade(self, row: ManifestRow, before: ManifestRow | None) -> None:
        """Refuse a stimulus unless it is, to the byte, the one that it stands in for."""
        expected = self.hashes.get(row.stimulus, before.sha256 if before else row.sha256)
        if self._has_records and row.sha256 != expected:
            self._refuse(
                f"The stimulus {row.stimulus} came out different from the original, as it does "
                "with other settings, library versions or another processor",
                f"Restore {self._stimuli} from a copy, or generate it with the original study "
                "file on the original computer.",
            )

    def release(self) -> None:
        if self._discard_simulated and self._simulated.is_dir():
            shutil.rmtree(self._simulated)

    def _refuse(self, problem: str, remedy: str) -> NoReturn:
        if self._has_people:
            raise UserError(
                f"{problem}. Participants' records in {self._results} refer to these stimuli, so "
                f"they were not replaced. {remedy}"
            )
        raise UserError(
            f"{problem}. Simulated records in {self._simulated} refer to these stimuli, so they "
            "were not replaced. To delete those records and go on, run "
            f"{self._command}."
        )
