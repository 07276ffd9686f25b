"""`dbstudy doctor`: each check passes on a sound computer, and fails on the fault it looks for."""

import contextlib
import errno
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from packaging.requirements import Requirement

from dbstudy.brushing import Brushes
from dbstudy.cli import main
from dbstudy.doctor import examination, libraries, sample, screen, storage
from dbstudy.doctor.stimulus import largest_stimulus
from dbstudy.experiment.records import journal
from dbstudy.window import frame_timing
from dbstudy.window.monitors import Monitors
from support.tiny_study import write_tiny_study
from support.xvfb import needs_xvfb, virtual_screen

# isort: split
import pygame  # after dbstudy.window, which sets SDL's hints

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def _brief(tmp_path, monkeypatch):
    """An empty folder, no screen, no wait for the libraries, and a moment's brushing."""
    monkeypatch.chdir(tmp_path)
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("SDL_VIDEODRIVER", "no-such-driver")
    monkeypatch.setattr(examination, "loading_faults", dict)
    monkeypatch.setattr(screen, "_LONGEST_STROKE_MS", 40.0)
    monkeypatch.setattr(frame_timing, "_HOVER_MS", 20.0)
    monkeypatch.setattr(frame_timing, "_BETWEEN_MS", 10.0)
    pygame.display.quit()
    yield
    pygame.display.quit()


@pytest.fixture
def no_replay(monkeypatch):
    monkeypatch.setattr(sample, "check_replay", lambda: iter(()))


def lines_of(output):
    """By subject, each of its lines as one text that starts with the state."""
    found = {}
    unwrapped = re.sub(r"\n {20}", " ", output)
    for state, subject, text in re.findall(r"^(\w+) {2,}(\w[\w ]+?) {2,}(.*)", unwrapped, re.M):
        found[subject] = f"{found.get(subject, '')}{state} {text}\n"
    return found


def doctor(*arguments):
    result = CliRunner().invoke(main, ["doctor", *arguments], catch_exceptions=False)
    assert result.exit_code == ("FAILED" in result.output)
    assert ("NOT ready" in result.output) == result.exit_code
    return lines_of(result.output)


def states(diagnoses):
    return {diagnosis.subject: diagnosis.state for diagnosis in diagnoses}


@needs_xvfb
def test_a_sound_computer_passes_with_no_stimuli_and_is_left_as_it_was(monkeypatch):
    brushed = []

    def at_ten_milliseconds(*arguments):
        timing = frame_timing.time_trial(*arguments)
        brushed.append(timing.brushed)
        return frame_timing.FrameTiming(np.full(9, 10.0), 0, timing.driver, timing.window)

    monkeypatch.setattr(screen, "time_trial", at_ten_milliseconds)
    monkeypatch.setattr(storage, "_SLOW_SAVE_MS", np.inf)
    bundled = sorted(sample.FOLDER.rglob("*"))
    with virtual_screen(1600, 960) as virtual:
        monkeypatch.setenv("DISPLAY", virtual.name)
        monkeypatch.setenv("SDL_VIDEODRIVER", "x11")
        lines = doctor("--fullscreen")
    assert list(lines) == [
        *("Libraries", "Study", "Saving", "Locks", "Fonts", "Replay", "Display", "Window", "Frames")
    ]
    assert all(line.startswith("ok") for text in lines.values() for line in text.splitlines())
    assert "monitor 1 is 1600 x 960" in lines["Display"]
    assert "scale of 1.50" in lines["Window"]
    assert "SIMULATED" in lines["Replay"]
    timed = re.findall(r"(\w+), 800 points", lines["Frames"])
    assert timed == ["data_driven", "m_ball", "similarity", "distortion_aware"]
    assert min(brushed) > 0
    assert not list(Path().iterdir())
    assert sorted(sample.FOLDER.rglob("*")) == bundled


def test_every_dependency_is_checked():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [v for k, v in project["optional-dependencies"].items() if k not in ("all", "dev")]
    assert set(libraries.REQUIRED) == {Requirement(line).name for line in project["dependencies"]}
    assert set(libraries.OPTIONAL) == {Requirement(line).name for part in extras for line in part}


def test_a_broken_library_is_named_and_nothing_gives_a_traceback():
    Path("numba.py").write_text("raise OSError('llvmlite.dll is missing')")
    ended = subprocess.run(
        [sys.executable, "-m", "dbstudy", "doctor"], capture_output=True, text=True
    )
    lines = lines_of(ended.stdout)
    assert (ended.returncode, ended.stderr) == (1, "")
    [failure] = re.findall("FAILED (.*) cannot be loaded .*llvmlite.dll", lines["Libraries"])
    assert "numba" in failure
    assert lines["Libraries"].count("FAILED") == 1
    assert f"numpy {np.__version__}" in lines["Libraries"]
    assert lines["Replay"].startswith("skipped")


def test_a_crash_is_survived_and_an_extra_may_be_absent(monkeypatch):
    Path("crashing.py").write_text("import os; os._exit(4)")
    Path("raising.py").write_text("import absent_part")
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setattr(examination, "loading_faults", libraries.loading_faults)
    for module in (libraries, examination):
        monkeypatch.setattr(module, "REQUIRED", {"first": "crashing", "click": "click"})
    monkeypatch.setattr(libraries, "OPTIONAL", {"unwanted": "absent", "extra": "raising"})
    lines = doctor()
    assert list(lines) == ["Libraries", "The rest"]
    loaded, crashed, raised = lines["Libraries"].splitlines()
    assert loaded.startswith("ok These load: click ")
    assert crashed.startswith("FAILED first cannot be loaded (Python crashed")
    assert raised.startswith("WARNING extra cannot be loaded")
    assert "unwanted" not in lines["Libraries"]


def test_with_no_display_the_rest_is_still_checked(no_replay):
    lines = doctor()
    assert lines["Display"].startswith("FAILED No display was found")
    assert lines["Frames"].startswith("skipped")
    assert lines["Fonts"].startswith("ok")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [((), "It shows nothing"), (("--monitor", "3"), "There is no monitor 3. Give --monitor")],
)
def test_a_display_that_nobody_could_see_fails(arguments, expected, no_replay, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    lines = doctor("--study", "mistyped", *arguments)
    assert re.match(f"FAILED .*{expected}", lines["Display"])
    assert lines["Study"].startswith("FAILED 'mistyped' is neither")


@pytest.mark.parametrize(("chosen", "state"), [(1, "ok"), (2, "warning")])
def test_a_slow_monitor_matters_if_it_is_the_chosen_one(chosen, state):
    found = Monitors("windows", True, [((1920, 1080), 60), ((3840, 2160), 30)])
    assert screen.judge_monitors(found, chosen).state == state


@pytest.mark.parametrize(("canvas", "state"), [(700, "warning"), (1200, "failed")])
def test_a_screen_too_small_for_the_study_is_found(canvas, state, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")  # whose screen is 1024 x 768
    study = write_tiny_study({"[stimuli]": f"[brushing]\ncanvas_size = {canvas}\n[stimuli]"})
    assert states(screen.check_window(study, False, 1))["Window"] == state


def own_technique_study(monkeypatch, module, body):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.setattr(screen, "check_display", lambda monitor: iter(()))
    monkeypatch.setattr(sys, "path", [*sys.path])
    Path(f"{module}.py").write_text(
        "import time, pygame\nfrom dbstudy.examples.lasso import Lasso\n"
        f"class Own(Lasso):\n    def frame(self, t):\n        {body}\n"
        "        return super().frame(t)\n"
    )
    Path("own.toml").write_text(
        'version = 2\ntitle = "Own"\nseed = 1\nparticipants = 4\n'
        f'[factors]\ndrawing = ["snippets", "dots"]\n[fixed]\ntechnique = "{module}:Own"\n'
    )
    return doctor("--study", "own.toml")["Frames"]


def test_a_slow_technique_fails_in_each_drawing(no_replay, monkeypatch):
    frames = own_technique_study(monkeypatch, "slow_tool", "time.sleep(0.04)")
    assert re.findall(r"FAILED own, drawing=(\w+).*stutter", frames) == ["snippets", "dots"]


@pytest.mark.parametrize(
    ("module", "body", "expected"),
    [
        ("faulty_tool", "1 / 0", "faulty_tool.py, line 5: Own raised ZeroDivisionError"),
        ("closing_tool", "pygame.event.post(pygame.Event(pygame.QUIT))", "closed early"),
    ],
)
def test_frames_that_cannot_be_timed_fail(module, body, expected, no_replay, monkeypatch):
    assert re.match(f"FAILED .*{expected}", own_technique_study(monkeypatch, module, body))


@pytest.mark.parametrize(
    ("slow", "state"),
    [([16] * 9, "ok"), ([20] * 9, "warning"), ([150], "warning"), ([40] * 9, "failed")],
)
def test_frames_are_judged_by_the_slowest(slow, state):
    timing = frame_timing.FrameTiming(np.array([5.0] * 300 + slow), 1, "x11", (1000, 640))
    assert screen.judge_frames("lens", timing).state == state


def test_frames_are_timed_on_the_studys_own_stimuli_which_must_be_whole(lab, no_replay):
    stimulus = largest_stimulus(lab)
    assert len(stimulus.data) == 90
    (lab.stimuli_folder / f"{stimulus.name}.npz").write_bytes(b"torn")
    assert re.match("FAILED .* has changed since", doctor("--study", "tiny.toml")["Study"])


def test_a_character_that_no_font_has_fails(no_replay):
    write_tiny_study({"[stimuli]": '[procedure]\nthanks = "Thanks \\U000FFFF0"\n[stimuli]'})
    assert re.match(r"FAILED .*thanks: .*U\+FFFF0", doctor("--study", "tiny.toml")["Fonts"])


def test_a_results_folder_that_cannot_be_made_fails(no_replay):
    Path("results").touch()
    assert doctor()["Saving"].startswith("FAILED Records cannot be written")


def test_an_unforeseen_fault_is_a_line_to_report(no_replay, monkeypatch):
    monkeypatch.setattr(storage, "check_disk", lambda folder: 1 / 0)
    assert re.match(r"FAILED ZeroDivisionError in test_doctor.py, line \d+", doctor()["Saving"])


def lose_lines(descriptor):
    os.ftruncate(descriptor, 0)


@pytest.mark.parametrize(
    ("flush", "state"), [(lose_lines, "failed"), (lambda descriptor: time.sleep(0.02), "warning")]
)
def test_a_disk_that_loses_lines_or_is_slow_is_found(flush, state, monkeypatch):
    monkeypatch.setattr(storage, "check_disk", lambda folder: None)
    monkeypatch.setattr(storage, "_SLOW_SAVE_MS", 10)
    monkeypatch.setattr(journal, "sync_file", flush)
    assert next(storage.check_results_folder(Path("results"))).state == state


def test_a_disk_that_cannot_flush_fails(no_replay, monkeypatch):
    def refuse(descriptor):
        raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(os, "fsync", refuse)
    assert re.match("FAILED .*Input/output error", doctor()["Saving"])
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("name", "stand_in", "state"),
    [
        ("claim", lambda path: contextlib.nullcontext(True), "failed"),
        ("claim", lambda path: contextlib.nullcontext(False), "failed"),
        ("has_system_locks", lambda folder: False, "warning"),
    ],
)
def test_locks_that_admit_all_or_nobody_or_are_markers(name, stand_in, state, monkeypatch):
    monkeypatch.setattr(storage, name, stand_in)
    assert states(storage.check_results_folder(Path("results")))["Locks"] == state


def test_a_computer_that_selects_otherwise_fails_the_replay(monkeypatch):
    add = Brushes.add
    monkeypatch.setattr(Brushes, "add", lambda self, points: add(self, np.append(points, 0)[1:]))
    assert re.match("FAILED .*they differ in", doctor("--study", "mistyped")["Replay"])


def test_a_damaged_sample_fails_the_replay(monkeypatch):
    monkeypatch.setattr(sample, "FOLDER", shutil.copytree(sample.FOLDER, Path("copy")))
    next(Path("copy").rglob("high_mn*.npz")).unlink()
    assert "Install dbstudy again" in doctor("--study", "mistyped")["Replay"]
