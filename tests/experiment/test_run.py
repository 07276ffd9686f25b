import dataclasses
import errno
import os
from pathlib import Path

import pytest

from dbstudy import __version__
from dbstudy.design.meaning import study_digest
from dbstudy.design.schedule import build_schedule
from dbstudy.errors import UserError
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.records.journal import SaveError
from dbstudy.experiment.run import open_run
from dbstudy.experiment.steps import (
    Instructions,
    MainTrial,
    Questions,
    Training,
    plan_steps,
    step_key,
)
from dbstudy.files import file_sha256
from support.scripted_run import brush, go_to, record_files, stored_lines, take_part, take_step


def fail_to_write(descriptor):
    raise OSError(errno.EROFS, "Read-only file system")


def test_the_procedure_runs_from_consent_to_thanks(lab):
    scheduled = [trial for trial in build_schedule(lab) if trial.slot == 2]
    expected = ["consent", "demographics", "explanation"]
    for block in range(1, 5):
        expected += [f"instructions-{block}", f"training-{block}"]
        expected += [f"trial-{trial.trial}" for trial in scheduled if trial.block == block]
        expected += [f"rating-{block}", f"break-{block}" if block < 4 else "closing"]
    assert [step_key(step) for step in plan_steps(lab, 2)] == [*expected, "thanks"]

    take_part(lab, "P01", slot=2)
    (person,) = load_cohort(lab).participants
    assert (person.id, person.slot, person.state) == ("P01", 2, "complete")
    assert [(trial.technique, trial.stimulus) for trial in person.trials] == [
        (trial.technique, trial.stimulus) for trial in scheduled
    ]
    rated = [form.technique for form in person.answers if form.part == "rating"]
    assert rated == list(dict.fromkeys(trial.technique for trial in scheduled))


def test_a_trial_is_stored_with_what_identifies_its_conditions(lab):
    with open_run(lab, "P01") as run:
        go_to(run, MainTrial)
        run.display = {"window_width": 1366, "window_height": 768}
        trial = run.start_trial()
        run.save_trial(trial.finish(90, frames_ms=[16.66, 140.04]))
        line = stored_lines(*record_files(lab, "P01"))[-1]
    assert line["stimulus_sha256"] == file_sha256(run.store.path(line["stimulus"]))
    assert (line["study_digest"], line["software"]) == (study_digest(lab), __version__)
    assert line["display"] == {"window_width": 1366, "window_height": 768}
    assert (line["longest_frame_ms"], line["flags"]) == (140.0, ["stall", "empty"])


def test_declining_stores_nothing(lab):
    with open_run(lab, "P01") as run:
        assert step_key(run.step) == "consent"
    assert [path for path in Path("results").rglob("*") if path.is_file()] == []
    assert take_part(lab, "P02", trials=0) == 1


def test_a_resume_shows_the_instructions_and_marks_only_the_repeated_trial(lab):
    take_part(lab, "P01", trials=1)
    with open_run(lab, "P01") as run:
        assert isinstance(run.step, Instructions)
        assert run.step.resumed
        run.advance()
        assert (run.step.scheduled.trial, run.step.repeated) == (2, False)
        run.start_trial()
    before = {path: path.read_bytes() for path in record_files(lab, "P01")}
    take_part(lab, "P01", trials=3)
    trials = load_cohort(lab).participants[0].trials
    assert ["repeated" in trial.flags for trial in trials] == [False, True, False]
    assert before == {path: path.read_bytes() for path in before}


def test_training_time_is_remembered(lab):
    with open_run(lab, "P01") as run:
        go_to(run, Training)
        run.save_trial(brush(run.start_trial()))
        assert run.step.used_s == 2.25
        run.save_training_time(2.5)
    with open_run(lab, "P01") as run:
        run.advance()
        assert (run.step.used_s, run.step.rounds_done) == (2.5, 1)
        run.save_training_time(run.step.limit_s)
    with open_run(lab, "P01") as run:
        run.advance()
        assert isinstance(run.step, MainTrial)


@pytest.mark.parametrize("cut", [2, 40])
def test_a_half_written_trial_is_repeated(lab, cut):
    take_part(lab, "P01", trials=2)
    (path,) = record_files(lab, "P01")
    path.write_bytes(path.read_bytes()[:-cut])
    take_part(lab, "P01", trials=3)
    trials = load_cohort(lab).participants[0].trials
    assert [(t.trial, "repeated" in t.flags) for t in trials] == [(1, False), (2, True), (3, False)]


def test_a_half_written_consent_is_asked_again(lab):
    take_part(lab, "P01", trials=0)
    (path,) = record_files(lab, "P01")
    path.write_bytes(path.read_bytes()[:-5])
    assert load_cohort(lab).participants == ()
    assert take_part(lab, "P01", trials=1) == 1
    assert len(load_cohort(lab).participants[0].trials) == 1


def test_every_write_can_fail_and_be_retried(lab, monkeypatch):
    def fail_once_then(method):
        def call(*arguments):
            step = run.step
            with monkeypatch.context() as patch:
                patch.setattr(os, "fsync", fail_to_write)
                try:
                    return method(*arguments)
                except SaveError:
                    failures.append(step)
            assert run.step == step
            return method(*arguments)

        return call

    failures = []
    with open_run(lab, "P01") as run:
        for name in ("consent", "answer", "advance", "start_trial", "save_trial"):
            setattr(run, name, fail_once_then(getattr(run, name)))
        while not run.finished:
            take_step(run)
    take_part(lab, "P02")
    troubled, calm = (stored_lines(*record_files(lab, name)) for name in ("P01", "P02"))
    assert [line["kind"] for line in troubled] == [line["kind"] for line in calm]
    assert len(failures) == len(calm) - 1
    assert not any("repeated" in line.get("flags", ()) for line in troubled)


def test_a_read_only_disk_is_noticed_before_the_start(lab, monkeypatch):
    monkeypatch.setattr(os, "fsync", fail_to_write)
    with pytest.raises(UserError, match=r"cannot be written.*Read-only"), open_run(lab, "P01"):
        pytest.fail("the run began")


def test_a_call_that_does_not_fit_the_step_stores_nothing(lab):
    with open_run(lab, "P01") as run:
        with pytest.raises(RuntimeError):
            run.advance()
        go_to(run, Questions)
        with pytest.raises(ValueError, match="shoe"):
            run.answer({"shoe": 42})
        go_to(run, MainTrial)
        result = brush(run.start_trial())
        run.save_trial(result)
        with pytest.raises(RuntimeError):
            run.save_trial(result)
        assert run.trials_done == 1


def test_a_finished_id_is_never_run_again(lab):
    take_part(lab, "P01")
    with pytest.raises(UserError, match="already finished"):
        take_part(lab, "P01")
    assert len(record_files(lab, "P01")) == 1


def test_similar_ids_stay_distinct(lab):
    ids = ["001", "1", "001_2", "NA"]
    assert [take_part(lab, name, trials=0) for name in ids] == [1, 2, 3, 4]
    assert {person.id: person.slot for person in load_cohort(lab).participants} == dict(
        zip(ids, [1, 2, 3, 4], strict=True)
    )
    with pytest.raises(UserError, match="only in case from NA"):
        take_part(lab, "na")
    with pytest.raises(UserError, match="All 4 slots are taken"):
        take_part(lab, "P05")


def test_unsafe_ids_are_refused(lab):
    unsafe = ["", "..", "a/b", "a\\b", "a b", "a:b", "a*", "a.", "-a", "=1", "é", "a\n", "x" * 41]
    for name in [*unsafe, "CON", "nul.1", "com3", "simulated", "Report"]:
        with pytest.raises(UserError, match="cannot be an ID"):
            take_part(lab, name)
    assert not Path("results").exists()


def test_slots(lab):
    assert take_part(lab, "A", trials=0, slot=2) == 2
    assert [take_part(lab, name, trials=0) for name in "BCA"] == [1, 3, 2]
    for name, slot, message in [("D", 2, "held by A"), ("D", 5, "1 to 4"), ("A", 4, "has slot 2")]:
        with pytest.raises(UserError, match=message):
            take_part(lab, name, slot=slot)


def test_an_id_and_a_slot_are_held_from_before_consent(lab):
    with open_run(lab, "A"):
        with pytest.raises(UserError, match="another window or process"):
            take_part(lab, "a")
        with pytest.raises(UserError, match="starting now"):
            take_part(lab, "B", slot=1)
        assert take_part(lab, "B", trials=0) == 2


def test_a_changed_study_is_named_before_a_run_a_resume_and_an_analysis(lab):
    take_part(lab, "P01", trials=0)
    changed = dataclasses.replace(lab, brushing=dataclasses.replace(lab.brushing, pause_ms=5.0))
    message = r"changed since P01.*\n  brushing.pause_ms was .*, is now 5.0\nUndo"
    for name in ("P01", "P02"):
        with pytest.raises(UserError, match=message):
            take_part(changed, name)
    with pytest.raises(UserError, match=message):
        load_cohort(changed)
