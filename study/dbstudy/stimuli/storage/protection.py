"""Keeping the stimuli that participants' records refer to."""

import json
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.messages import Option
from dbstudy.stimuli.storage.manifest import ManifestRow


class Protection:
    """With `discard_simulated`, simulated records protect nothing, and `release` deletes them."""

    def __init__(self, study: Study, *, discard_simulated: bool) -> None:
        self._command = study.command("generate-stimuli", Option("discard_simulated"))
        self._stimuli = study.stimuli_folder
        self._results = study.results_folder()
        self._simulated = study.results_folder(simulated=True)
        self._discard_simulated = discard_simulated
        records = sorted(self._results.rglob("*.jsonl"))
        self._people = [path for path in records if not path.is_relative_to(self._simulated)]
        simulated = [] if discard_simulated else sorted(set(records) - set(self._people))
        self._has_records = bool(self._people or simulated)
        self.hashes: dict[str, str] = {}
        for path in simulated + self._people:
            self.hashes |= _recorded_hashes(path)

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
        if self._people:
            raise UserError(
                f"{problem}. Participants' records in {self._results} refer to these stimuli, so "
                f"they were not replaced. {remedy}"
            )
        raise UserError(
            f"{problem}. Simulated records in {self._simulated} refer to these stimuli, so they "
            "were not replaced. To delete those records and go on, run "
            f"{self._command}."
        )


def _recorded_hashes(record: Path) -> dict[str, str]:
    """A record's first line lists every stimulus of its participant's slot."""
    with record.open("rb") as file:
        line = file.readline()
    try:
        return dict(json.loads(line)["stimuli"])
    except (ValueError, KeyError, TypeError):
        return {}  # a damaged record still protects what the manifest lists
