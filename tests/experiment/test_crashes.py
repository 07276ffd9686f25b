"""Real processes, forked so that each starts in milliseconds."""

import itertools
import multiprocessing
import os
import random
import signal
import sys
from pathlib import Path

import pytest

from dbstudy.errors import UserError
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.replay import find_differences, load_recordings
from dbstudy.experiment.run import open_run
from dbstudy.experiment.steps import MainTrial
from dbstudy.locking import claim
from support.scripted_run import brush, take_part, take_step

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="needs a safe fork and SIGKILL"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]

STORING_FILES = ("run.py", "journal.py", "locks.py", "locking.py", "slots.py")
READERS = ("read_journal", "refuse_newer_format")


def start(target, *arguments):
    process = multiprocessing.get_context("fork").Process(target=target, args=arguments)
    process.start()
    return process


def die_after(lines):
    """Send ourselves SIGKILL once so many lines of the code that stores have run."""
    counter = itertools.count()

    def count(frame, event, argument):
        if next(counter) == lines:
            os.kill(os.getpid(), signal.SIGKILL)
        return count

    def enter(frame, event, argument):
        code = frame.f_code
        stores = code.co_filename.endswith(STORING_FILES) and "dbstudy" in code.co_filename
        return count if stores and code.co_name not in READERS else None

    sys.settrace(enter)


def doomed_sitting(study, participant_id, lines):
    """Keeps its own account of what the participant saw and what they saw saved."""
    with Path(f"{participant_id}.log").open("a", buffering=1, encoding="utf-8") as log:
        die_after(lines)
        with open_run(study, participant_id) as run:
            while not run.finished:
                if isinstance(step := run.step, MainTrial):
                    trial = run.start_trial()
                    print("shown", step.scheduled.trial, file=log)
                    run.save_trial(brush(trial))
                    print("saved", step.scheduled.trial, file=log)
                else:
                    take_step(run)


def logged(participant_id, word):
    lines = Path(f"{participant_id}.log").read_text(encoding="utf-8").splitlines()
    return [int(line.split()[1]) for line in lines if line.startswith(word)]


def stored(study, participant_id):
    return next((p for p in load_cohort(study).participants if p.id == participant_id), None)


def test_no_trial_is_lost_or_doubled_by_sigkill(lab):
    take_part(lab, "warm", simulated=True)  # so that no child compiles anything
    rng = random.Random(3)
    kills = repeats = 0
    for slot, name in enumerate(["A", "B", "C"], start=1):
        person, earlier = None, ()
        while not (person and person.answers and person.answers[-1].part == "closing"):
            process = start(doomed_sitting, lab, name, rng.randrange(500))
            process.join()
            assert process.exitcode in (0, -signal.SIGKILL)
            kills += process.exitcode != 0
            assert kills < 500, "the runs make no progress"
            person = stored(lab, name)
            trials = person.trials if person else ()
            assert trials[: len(earlier)] == earlier
            assert set(logged(name, "saved")) <= {trial.trial for trial in trials}
            earlier = trials
        assert person.slot == slot
        assert [trial.trial for trial in trials] == list(range(1, load_cohort(lab).trials_each + 1))
        saved, shown = logged(name, "saved"), logged(name, "shown")
        assert len(saved) == len(set(saved))
        seen_twice = [trial for trial in trials if shown.count(trial.trial) > 1]
        assert all("repeated" in trial.flags for trial in seen_twice)
        repeats += len(seen_twice)
    assert kills >= 50
    assert repeats > 0
    assert not any(map(find_differences, load_recordings(lab, None, simulated=False)))


def race(study, entrants):
    """Open the runs at once, and hold them until all have tried."""
    barrier = multiprocessing.get_context("fork").Barrier(len(entrants), timeout=120)

    def enter(participant_id, slot):
        barrier.wait()
        try:
            with open_run(study, participant_id, slot=slot) as run:
                run.consent()
                barrier.wait()
        except UserError:
            barrier.wait()
            sys.exit(3)

    processes = [start(enter, *entrant) for entrant in entrants]
    for process in processes:
        process.join()
    return sorted(process.exitcode for process in processes)


@pytest.mark.parametrize(
    ("entrants", "slots"),
    [
        ([("A", None), ("A", None), ("a", None)], [1]),
        ([("A", 2), ("B", 2), ("C", 2)], [2]),
        ([(name, None) for name in "ABCDEF"], [1, 2, 3, 4]),
    ],
    ids=["one ID", "one slot", "more people than slots"],
)
def test_racing_processes_share_no_id_and_no_slot(lab, entrants, slots):
    assert race(lab, entrants) == [0] * len(slots) + [3] * (len(entrants) - len(slots))
    assert sorted(person.slot for person in load_cohort(lab).participants) == slots


def test_a_lock_excludes_others_although_its_file_comes_and_goes(tmp_path):
    def contend():
        wins = 0
        while wins < 100:
            with claim(tmp_path / "lock") as claimed:
                if claimed:
                    (tmp_path / "inside").mkdir()  # fails if another process holds it too
                    os.sched_yield()
                    (tmp_path / "inside").rmdir()
                    wins += 1

    processes = [start(contend) for _ in range(4)]
    for process in processes:
        process.join()
    assert [process.exitcode for process in processes] == [0] * 4
