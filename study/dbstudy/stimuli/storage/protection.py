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
        self._has_damaged = not all(record.hashes for record in kept)
        self._has_people = not all(record.simulated for record in kept)
        self._hashes: dict[str, str] = {}
        for record in sorted(kept, key=lambda record: not record.simulated):  # people's win
            self._hashes |= record.hashes

    def check_outdated(self, outdated: Iterable[ManifestRow]) -> None:
        """Refuse to drop stimuli made for other settings or data, if they may have been shown."""
        if any(
            self._has_damaged or self._hashes.get(row.stimulus) == row.sha256 for row in outdated
        ):
            self._refuse(
                f"The study file or its data has changed since the stimuli in {self._stimuli} "
                "were generated",
                "Undo the change, or save the study file under a new name to start a new study.",
            )

    def expected(self, name: str, listed: ManifestRow | None, *, edited: bool) -> str | None:
        """The hash that a stimulus must have if it is made again; None if any will do.

        One whose projection was `edited` may change, as long as nobody has been given it.
        """
        is_bound = self._has_damaged if edited else self._has_records
        return self._hashes.get(name) or (listed.sha256 if listed and is_bound else None)

    def check_remade(self, row: ManifestRow, expected: str) -> None:
        """Refuse a stimulus unless it is, to the byte, the one that it stands in for."""
        if row.sha256 == expected:
            return
        cause = "other settings, library versions or another processor"
        remedy = (
            f"Restore {self._stimuli} from a copy, or generate it with the original study "
            "file on the original computer."
        )
        if row.code_digest:
            cause = f"a change to the function {row.distortion}, {cause}"
            remedy = f"Undo any edit to that function's module. {remedy}"
        self._refuse(
            f"The stimulus {row.stimulus} came out different from the original, as it does with "
            f"{cause}",
            remedy,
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
