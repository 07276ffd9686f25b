"""All the checks, in order. A fault in one is reported, and the others go on."""

import os
import platform
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from dbstudy import __version__
from dbstudy.doctor.diagnosis import Diagnosis
from dbstudy.doctor.libraries import CRASH, REQUIRED, judge_libraries, loading_faults
from dbstudy.errors import UserError

if TYPE_CHECKING:
    from dbstudy.design.study import Study

Check = Callable[[], Iterator[Diagnosis]]
Explain = Callable[[Exception], str | None]
"""Gives advice for a fault that it knows."""


def describe_computer() -> str:
    return (
        f"dbstudy {__version__}, Python {platform.python_version()}, {platform.platform()}, "
        f"{platform.machine()}, {os.cpu_count()} cores"
    )


class Examination:
    def __init__(self, study_name: str, fullscreen: bool, monitor: int, explain: Explain) -> None:
        self._study_name, self._fullscreen, self._monitor = study_name, fullscreen, monitor
        self._explain = explain
        self._unmet: set[str] = set()
        self._import_crashes = False

    def __iter__(self) -> Iterator[Diagnosis]:
        yield from self._run("Libraries", self._check_libraries)
        if self._import_crashes:  # as it would here
            yield Diagnosis("skipped", "The rest", _after("Libraries"))
            return
        yield from self._run("Study", self._load_study)
        yield from self._run("Saving", self._check_results_folder, "Study")
        yield from self._run("Fonts", self._check_fonts, "Study")
        yield from self._run("Replay", self._check_replay)
        yield from self._run("Display", self._check_display)
        yield from self._run("Frames", self._check_window, "Study", "Display")

    def _run(self, subject: str, check: Check, *needs: str) -> Iterator[Diagnosis]:
        if unmet := [need for need in needs if need in self._unmet]:
            yield Diagnosis("skipped", subject, _after(unmet[0]))
            return
        for diagnosis in self._guarded(subject, check):
            if diagnosis.state in ("failed", "skipped"):
                self._unmet.add(subject)
            yield diagnosis

    def _guarded(self, subject: str, check: Check) -> Iterator[Diagnosis]:
        try:
            yield from check()
        except UserError as error:
            yield Diagnosis("failed", subject, error.words)
        except Exception as error:
            if "Libraries" in self._unmet:
                yield Diagnosis("skipped", subject, _after("Libraries"))
            else:
                yield Diagnosis("failed", subject, self._explain(error) or _unexpected(error))

    def _check_libraries(self) -> Iterator[Diagnosis]:
        faults = loading_faults()
        self._import_crashes = any(faults.get(name) == CRASH for name in REQUIRED)
        return judge_libraries(faults)

    def _load_study(self) -> Iterator[Diagnosis]:
        from dbstudy.catalog.finding import load_study
        from dbstudy.doctor.stimulus import generated
        from dbstudy.stimuli.storage.store import StimulusStore

        self._study: Study = load_study(self._study_name)
        store = StimulusStore(self._study)
        if made := generated(store):
            store.verify(made)
        state = f"{len(made)} of its {len(store.names)} stimuli are generated"
        yield Diagnosis("ok", "Study", f"{self._study.argument} is valid, and {state}.")

    def _check_results_folder(self) -> Iterator[Diagnosis]:
        from dbstudy.doctor.storage import check_results_folder

        return check_results_folder(self._study.results_folder())

    def _check_fonts(self) -> Iterator[Diagnosis]:
        from dbstudy.doctor.texts import check_fonts

        return check_fonts(self._study)

    def _check_replay(self) -> Iterator[Diagnosis]:
        from dbstudy.doctor.sample import check_replay

        return check_replay()

    def _check_display(self) -> Iterator[Diagnosis]:
        from dbstudy.doctor.screen import check_display

        return check_display(self._monitor)

    def _check_window(self) -> Iterator[Diagnosis]:
        from dbstudy.doctor.screen import check_window

        return check_window(self._study, self._fullscreen, self._monitor)


def _after(subject: str) -> str:
    return f"Run this again once the line on {subject} is ok."


def _unexpected(error: Exception) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"{type(error).__name__} in {Path(place.filename).name}, line {place.lineno}: {error}. "
        "Please report this output."
    )
