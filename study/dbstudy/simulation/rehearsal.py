"""Simulated participants going through a study's real procedure."""

import contextlib
from dataclasses import replace
from functools import partial

import numpy as np

from dbstudy.brushing.warmup import warm_up
from dbstudy.design.study import Study
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.run import Run, open_run
from dbstudy.experiment.steps import Consent, MainTrial, Questions
from dbstudy.experiment.trial import Trial, TrialResult
from dbstudy.plugins import blaming
from dbstudy.progress import Progress
from dbstudy.simulation.person import Person
from dbstudy.simulation.strategies import perform
from dbstudy.simulation.task import Task
from dbstudy.simulation.traits import Traits
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.workers import run_unordered

_REMEDY = "Correct it, delete the study's simulated records, and simulate again."


def simulate_participant(study: Study, participant_id: str, slot: int | None = None) -> None:
    """It has no opinions and learns nothing, so it leaves questions blank and skips training."""
    with open_run(study, participant_id, simulated=True, slot=slot) as run:
        while not run.finished:
            match run.step:
                case Consent():
                    run.consent()
                case Questions():
                    run.answer({})
                case MainTrial(scheduled=scheduled):
                    with blaming(study.technique_class(scheduled.technique), remedy=_REMEDY):
                        _simulate_trial(run, scheduled.trial)
                case _:
                    run.advance()


def simulate_cohort(study: Study, jobs: int | None, progress: Progress) -> int:
    """Fill the free slots and finish the runs that were cut short; return how many there were."""
    StimulusStore(study).verify()
    waiting = _waiting(study)
    if not waiting:
        return 0
    progress("Simulating participants", 0, len(waiting))
    warm_up()  # the workers then load compiled code, and do not each compile it
    work = partial(_simulate_seat, replace(study, root=study.root.absolute()))
    with contextlib.closing(run_unordered(work, waiting, jobs)) as runs:
        for done, _ in enumerate(runs, 1):
            progress("Simulating participants", done, len(waiting))
    return len(waiting)


def _waiting(study: Study) -> list[tuple[str, int | None]]:
    known = load_cohort(study, simulated=True).participants
    waiting = [(person.id, person.slot) for person in known if person.state == "incomplete"]
    held = {person.slot for person in known if person.state != "withdrawn"}
    used = {person.id.casefold() for person in known}
    for slot in range(1, study.participants + 1):
        if slot not in held:
            name = f"SIM{slot:02}"
            while name.casefold() in used:
                name += "r"  # a replacement for one that was withdrawn
            waiting.append((name, slot))
    return waiting


def _simulate_seat(study: Study, seat: tuple[str, int | None]) -> None:
    simulate_participant(study, *seat)


def _simulate_trial(run: Run, number: int) -> None:
    """Seeded by study, ID and trial, so neither a resume nor the number of jobs changes it."""
    seed = [run.study.seed, *run.participant_id.encode()]
    traits = Traits.drawn(np.random.default_rng(seed))
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=[number]))
    run.save_trial(simulate_trial(run.start_trial(), traits, rng))


def simulate_trial(trial: Trial, traits: Traits, rng: np.random.Generator) -> TrialResult:
    task = Task(trial.stimulus.labels, trial.stimulus.target, trial.marked)
    person = Person(trial, task, trial.scene.settings, traits, rng)
    perform(person, type(trial.technique))
    return trial.finish(round(person.hand.now))
