"""What can be measured of a main trial besides its stored F1 and time.

Some measures need a replay. Those are kept in a hidden folder beside the records.
"""

import hashlib
import json
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from dbstudy import __version__
from dbstudy.brushing import Event
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.experiment.cohort import Cohort, Participant
from dbstudy.experiment.records.entries import TrialRecord
from dbstudy.experiment.records.ids import REPLAYED_FOLDER
from dbstudy.experiment.replay import Recording
from dbstudy.experiment.trial import Trial, f1_score, start_of_timing
from dbstudy.files import replacing
from dbstudy.plugins import blaming
from dbstudy.progress import Progress, unreported
from dbstudy.workers import run_unordered

_WORKERS_PAY_FROM = 150
"""Trials to replay."""


@dataclass(frozen=True)
class Course:
    """How a trial went. Times are in seconds, on the clock of its completion time."""

    strokes: int
    erasing_strokes: int
    """Those made with Shift that took at least one point out of the selection."""
    first_selection_s: float | None
    """None if nothing was ever selected."""
    f1_painted: float
    """Of the painted points alone, where a technique extends them; otherwise the same as F1."""
    times_s: Sequence[float]
    f1_at_times: Sequence[float]
    """F1 is 0 at the start, and takes each of these values at its time."""


@dataclass(frozen=True)
class TrialMeasures:
    precision: float | None
    """None for an empty selection."""
    recall: float
    course: Course | None
    """None where the trial cannot be replayed to its stored selection, as without the stimuli."""


def measure_cohort(
    study: Study, cohort: Cohort, progress: Progress = unreported
) -> dict[tuple[str, int], TrialMeasures]:
    """For the complete participants, by ID and trial number."""
    courses = _courses(replace(study, root=study.root.absolute()), cohort, progress)
    return {
        (person.id, trial.trial): _measures(trial, course)
        for person in cohort.complete
        for trial, course in zip(person.trials, courses[person.id], strict=True)
    }


def _measures(trial: TrialRecord, course: Course | None) -> TrialMeasures:
    selected, wanted = len(trial.selection), int(trial.conditions["points"])
    hits = round(trial.f1 * (selected + wanted) / 2)
    return TrialMeasures(hits / selected if selected else None, hits / wanted, course)


def _courses(study: Study, cohort: Cohort, progress: Progress) -> dict[str, list[Course | None]]:
    folder = cohort.folder.absolute() / REPLAYED_FOLDER
    found = {person.id: kept for person in cohort.complete if (kept := _kept(folder, person))}
    waiting = [person for person in cohort.complete if person.id not in found]
    jobs = None if len(waiting) * cohort.trials_each >= _WORKERS_PAY_FROM else 1
    with closing(run_unordered(partial(_replay_all, study, folder), waiting, jobs)) as replayed:
        for done, (participant_id, courses) in enumerate(replayed, 1):
            found[participant_id] = courses
            progress("Replaying participants", done, len(waiting))
    return found


def _path(folder: Path, person: Participant) -> Path:
    basis = [__version__, *(trial.model_dump_json() for trial in person.trials)]
    return folder / f"{hashlib.sha256(''.join(basis).encode()).hexdigest()[:24]}.json"


def _kept(folder: Path, person: Participant) -> list[Course | None]:
    try:
        return [Course(**fields) for fields in json.loads(_path(folder, person).read_bytes())]
    except (OSError, ValueError, TypeError):
        return []


def _replay_all(study: Study, folder: Path, person: Participant) -> tuple[str, list[Course | None]]:
    courses = [_replay(Recording(study, person.id, False, trial, None)) for trial in person.trials]
    whole = [asdict(course) for course in courses if course]
    if len(whole) == len(courses):
        with suppress(OSError), replacing(_path(folder, person)) as file:  # it may be read-only
            file.write(json.dumps(whole).encode())
    return person.id, courses


def _replay(recording: Recording) -> Course | None:
    try:
        with blaming(recording.study.technique_class(recording.entry.technique)):
            trial = recording.new_trial()
            course = follow(trial, recording.events, recording.finish_ms)
    except UserError:
        return None
    return course if tuple(trial.scene.brushes.members) == recording.entry.selection else None


def follow(trial: Trial, events: Sequence[Event], finish_ms: float) -> Course:
    """Give a new trial these events, and watch its selection."""
    brushes, is_target = trial.scene.brushes, trial.stimulus.labels == trial.stimulus.target
    start = start_of_timing(events, trial.scene.settings.canvas_size)
    selected = np.zeros(len(is_target), dtype=bool)
    times: list[float] = []
    scores: list[float] = []
    strokes, erasing, with_shift = 0, set(), False
    for event in [*events, None]:
        if event is None:
            trial.frame(finish_ms)
        else:
            trial.handle(event)
            strokes += event.kind == "down"
            with_shift = event.shift or (with_shift and event.kind != "down")
        before, selected = selected, brushes.labels == brushes.active
        if not np.array_equal(before, selected):
            times.append(max(0.0, (event.t if event else finish_ms) - start) / 1000)
            scores.append(f1_score(np.flatnonzero(selected), is_target))
            if with_shift and (before & ~selected).any():
                erasing.add(strokes)
    painted = np.asarray(getattr(trial.technique, "painted", brushes.members), dtype=np.int64)
    first = times[0] if times else None
    return Course(strokes, len(erasing), first, f1_score(painted, is_target), times, scores)
