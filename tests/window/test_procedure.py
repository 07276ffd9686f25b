"""`run-participant` and `replay` through the real loop, with SDL's dummy driver."""

import errno
import os
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pygame
import pytest

from dbstudy.brushing import Event
from dbstudy.experiment.run import open_run
from dbstudy.experiment.steps import MainTrial, Training
from dbstudy.experiment.trial import Trial
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.window.board import Board
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.trial_screens import Brushing
from support.scripted_run import dbstudy, go_to, record_files, stored_lines, take_part
from support.tiny_study import write_tiny_study


def stored(study, kind):
    lines = [line for path in record_files(study, "P1") for line in stored_lines(path)]
    return [line for line in lines if line["kind"] == kind]


def run(sitter, script, **options):
    sitter.follow(script)
    return dbstudy("run-participant", "P1", **options)


def resume_at(study, kind, sitter, script, **options):
    """Go to the first such step with no window, and through the reminders with one."""
    with open_run(study, "P1") as begun:
        go_to(begun, kind)

    def resumed():
        assert "Welcome back" in sitter.texts
        yield from sitter.click("Continue")
        assert "Demonstration" in sitter.texts
        yield from sitter.click("Continue")
        yield from sitter.click("Start")
        yield from script

    return run(sitter, resumed(), **options)


def test_from_consent_to_thanks(lab, sitter):
    def block(number):
        assert f"Technique {number} of 4" in sitter.texts
        yield from sitter.click("Continue")
        yield from sitter.click("Start")
        yield from sitter.drag((60, 60), (580, 580))
        yield from sitter.click("Finish")
        assert "Your score" in sitter.page
        yield from sitter.click("Go on to the trials")
        for _ in range(2):
            yield from sitter.click("Start")
            yield from sitter.drag((60, 60), (580, 580))
            yield from sitter.click("Finish")
            assert "score" not in sitter.page
        yield from sitter.click(str(number))
        yield from sitter.click("Continue")

    def script():
        assert "ethics board" in sitter.page
        yield from sitter.click("I agree")
        for label in ("Woman", "4", "Continue", "Continue", "Continue"):
            yield from sitter.click(label)
        for number in (1, 2, 3):
            yield from block(number)
            assert "Break" in sitter.texts
            yield from sitter.click("Continue")
        yield from block(4)
        yield from sitter.click("4. Similarity brushing")
        yield from sitter.click("Which technique was the most comfortable to use?", below=50)
        yield from sitter.click("Is there anything else you would like to tell us? (optional)", 50)
        yield from sitter.type("Très bien, спасибо")
        yield from sitter.click("Continue")
        yield from sitter.click("Close")

    assert "P1 has finished: 8 of 8 trials" in run(sitter, script())
    answers = [line["answers"] for line in stored(lab, "answers")]
    assert answers[0] == {"age": None, "gender": "Woman", "scatterplot_experience": 4}
    assert answers[1:5] == [{"confidence": step} for step in (1, 2, 3, 4)]
    assert answers[5] == {
        "most_confident": "similarity",
        "most_comfortable": "data_driven",
        "comments": "Très bien, спасибо",
    }
    trials = stored(lab, "trial")
    assert [trial["flags"] for trial in trials] == [[]] * 8
    assert trials[0]["display"]["window_width"] > 0
    assert "trials: 8, training rounds: 4" in dbstudy("replay", "P1", "--verify")


def test_declining_stores_nothing(lab, sitter):
    def script():
        yield from sitter.click("I do not agree")
        assert "Nothing has been stored" in sitter.page
        yield from sitter.click("Close")

    assert "gave no consent" in run(sitter, script())
    assert not [path for path in Path("results").rglob("*") if path.is_file()]


def test_a_slip_in_the_id_or_the_study_is_pointed_out(lab, sitter):
    take_part(lab, "P1", trials=1)
    Path("results/tiny").rename("results/other")
    take_part(lab, "P01", trials=1)

    def script():
        yield from sitter.click("I do not agree")
        yield from sitter.click("Close")

    output = run(sitter, script())
    assert "P01 has not finished tiny" in output
    assert "P1 has a record in the study other" in output


@pytest.mark.parametrize("own", [False, True])
def test_a_technique_that_raises_is_explained_and_the_run_resumes(lab, sitter, monkeypatch, own):
    technique = lab.technique_class("data_driven")
    if own:
        monkeypatch.setattr(technique, "__module__", __name__)

    def script():
        with monkeypatch.context() as patch:
            patch.setattr(technique, "frame", lambda self, t: 1 / 0)
            yield
            yield
        assert "Please call the experimenter" in sitter.texts
        yield from sitter.click("Close")

    output = resume_at(lab, MainTrial, sitter, script(), exit_code=1)
    blamed = re.search(r"test_procedure.py, line \d+: DataDrivenBrushing raised ZeroDiv", output)
    assert (bool(blamed), "Traceback" in output) == (own, not own)
    assert "0 of 8 trials are saved" in output
    take_part(lab, "P1", trials=1)
    assert stored(lab, "trial")[0]["flags"] == ["repeated"]


def test_a_double_click_on_finish_does_not_start_the_next_trial(lab, sitter):
    def script():
        yield from sitter.drag()
        finish = sitter.place_of("Finish")
        yield from sitter.click("Finish")
        yield from sitter.click_at(finish)
        assert "Read the task, then click Start." in sitter.texts
        yield from sitter.close()

    assert "1 of 8 trials are saved" in resume_at(lab, MainTrial, sitter, script())
    assert len(stored(lab, "trial_started")) == 1


def test_finishing_with_nothing_selected_asks_first(lab, sitter):
    def script():
        yield from sitter.key(pygame.K_LSHIFT, pygame.KMOD_LSHIFT)  # released under the question
        yield from sitter.click("Finish")
        yield from sitter.click("Go back")
        assert not stored(lab, "trial")
        yield from sitter.drag()
        for label in ("Finish", "Start", "Finish", "Finish anyway"):
            yield from sitter.click(label)
        yield from sitter.close()

    resume_at(lab, MainTrial, sitter, script())
    first, second = stored(lab, "trial")
    assert first["selection"]
    assert (second["f1"], second["flags"]) == (0, ["empty"])
    dbstudy("replay", "P1", "--verify")


def test_escape_cancels_a_box_and_otherwise_asks_before_stopping(lab, sitter):
    def script():
        assert "Data-driven brushing" in sitter.texts
        sitter.button((100, 100), True)
        sitter.move((500, 500))
        yield from sitter.key(pygame.K_ESCAPE)
        assert "Stop the study?" not in sitter.texts
        sitter.button((500, 500), False)
        yield from sitter.key(pygame.K_ESCAPE)
        for label in ("Keep going", "Finish", "Finish anyway", "Start"):
            yield from sitter.click(label)
        yield from sitter.key(pygame.K_ESCAPE)
        yield from sitter.click("Stop")

    assert "The same command resumes" in resume_at(lab, MainTrial, sitter, script())
    assert [trial["flags"] for trial in stored(lab, "trial")] == [["paused", "empty"]]


def test_the_time_and_the_flags_of_a_trial(lab, sitter):
    clock = []

    def script():
        yield from sitter.wait(2)  # reading does not count
        clock.append(sitter.seconds)
        yield from sitter.drag()
        sitter.post(pygame.WINDOWFOCUSLOST)
        sitter.seconds += 0.3
        yield from sitter.wait(1)
        clock.append(sitter.seconds)
        yield from sitter.click_at(sitter.place_of("Finish"))
        yield from sitter.close()

    resume_at(lab, MainTrial, sitter, script())
    (trial,) = stored(lab, "trial")
    assert trial["time_s"] == pytest.approx(clock[1] - clock[0])
    assert trial["flags"] == ["stall", "lost_focus"]
    assert trial["longest_frame_ms"] == pytest.approx(390)


def test_practice_ends_with_its_clock_which_a_resume_keeps(lab, sitter):
    def first():
        sitter.seconds += 200
        yield from sitter.close()

    def second():
        assert "Practice: 1:40 left" in sitter.texts
        sitter.seconds += 100
        yield from sitter.wait(0.2)
        assert "Practice time is up" in sitter.texts
        yield from sitter.click("Practise again")
        yield from sitter.click("Go on to the trials")
        assert "Trial 1 of 2" in sitter.texts
        yield from sitter.close()

    resume_at(lab, Training, sitter, first())
    resume_at(lab, Training, sitter, second())
    assert len(stored(lab, "training")) == 1


@pytest.mark.parametrize("gives_up", [False, True])
def test_a_full_disk_offers_a_retry(lab, sitter, monkeypatch, gives_up):
    def refuse(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def script():
        yield from sitter.drag()
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", refuse)
            yield from sitter.click("Finish")
            yield from sitter.click("Try again")
            assert "Please call the experimenter" in sitter.texts
        if not gives_up:
            yield from sitter.click("Try again")
        yield from sitter.close()

    output = resume_at(lab, MainTrial, sitter, script(), exit_code=int(gives_up))
    assert ("No space left on device" if gives_up else "1 of 8 trials are saved") in output
    assert gives_up or len(stored(lab, "trial")) == 1


def test_ctrl_c_says_how_to_go_on(lab, sitter):
    def script():
        yield
        raise KeyboardInterrupt

    assert "same command resumes" in resume_at(lab, MainTrial, sitter, script(), exit_code=130)


def test_text_that_cannot_be_drawn_is_reported_before_consent(lab, sitter):
    write_tiny_study({"[stimuli]": '[procedure]\nthanks = "Danke schön, شكرا"\n[stimuli]'})
    output = dbstudy("run-participant", "P1", exit_code=1)
    assert "procedure.thanks: ش (U+0634)" in output
    assert "ö" not in output


@pytest.mark.parametrize("inspection", ["none", "global", "both"])
def test_a_trial_looks_the_same_whatever_the_answer(lab, display, inspection):
    def picture(stimulus):
        trial = Trial(lab, stimulus, {"technique": "distortion_aware", "inspection": inspection})
        trial.handle(Event(0, "move", *trial.scene.layout[0]))
        panel = Panel(Board(lab, stimulus, trial.conditions), "", lambda: ProgressLine("", 0))
        pen = display.begin()
        Brushing(panel, trial, deadline=np.inf).begin(pen)
        return pygame.image.tobytes(pen.surface, "RGB")

    store = StimulusStore(lab)
    stimulus = store.load(store.names[0])
    assert picture(stimulus) == picture(replace(stimulus, labels=np.roll(stimulus.labels, 1)))
    assert picture(stimulus) != picture(replace(stimulus, projection=-stimulus.projection))


def test_a_replay_pauses_steps_and_says_that_it_is_simulated(lab, sitter):
    def script():
        yield
        assert "SIMULATED: not a person" in sitter.texts
        yield from sitter.key(pygame.K_SPACE)
        yield from sitter.wait(5)
        assert "S1, trial 1" in sitter.page
        yield from sitter.key(pygame.K_RIGHT)
        yield
        assert "S1, trial 2" in sitter.page
        yield from sitter.wait(3.5)
        assert "2.2 s on screen" in sitter.texts
        yield from sitter.wait(1)

    take_part(lab, "S1", trials=2, simulated=True)
    sitter.follow(script())
    dbstudy("replay", "S1", "--simulated")
