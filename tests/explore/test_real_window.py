import shutil
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from dbstudy.explore.work import read_work
from dbstudy.window.explorer.regions import SIZE
from support.explorer import ON_SCREEN, read_labels
from support.xvfb import needs_xvfb, virtual_screen, wait_until

COMMAND = ("explore", "plants.csv", "--xy", "x", "y")


def wait_for_brushed(kinds):
    def saved():
        with suppress(FileNotFoundError):
            labels = read_labels()
            return set(labels.id[labels.brush == "1"].str[0]) == set(kinds) and labels.to_dict()

    return wait_until(saved, f"the clusters {kinds!r} to be saved")


@needs_xvfb
def test_brush_erase_undo_kill_and_reopen(plants):
    (ax, ay), (bx, by) = ON_SCREEN["a"], ON_SCREEN["b"]
    with virtual_screen() as screen:
        process = screen.launch(*COMMAND)
        screen.find_window(SIZE)
        screen.key("t")  # a technique that moves no point, so that timing decides nothing
        screen.click(ax, ay)
        screen.click(bx, by)
        brushed = wait_for_brushed("ab")
        screen.xdotool("keydown", "shift")
        screen.drag((bx - 20, by - 20), (bx + 20, by - 20), (bx + 20, by + 20), (bx - 20, by + 20))
        screen.xdotool("keyup", "shift")
        erased = wait_for_brushed("a")
        screen.key("ctrl+z")
        assert wait_for_brushed("ab") == brushed
        process.kill()
        process.wait()
        wait_until(lambda: not screen.xdotool("getwindowname", screen.window), "the window to go")

        Path("results/explore/plants/labels.csv").unlink()
        process = screen.launch(*COMMAND)
        screen.find_window(SIZE)
        screen.key("ctrl+s")
        assert wait_for_brushed("ab") == brushed
        screen.key("ctrl+y", "ctrl+q")
        assert process.wait(timeout=120) == 0
        assert read_labels().to_dict() == erased


# X key codes, so that each is a place on the keyboard and not a sign that xdotool would look up.
ZOOM_IN_OUT_HELP_THREE = {
    "fr": ("shift+21", "15", "shift+58", "12"),
    "ch": ("shift+10", "61", "shift+20", "12"),
    "de": ("35", "61", "shift+20", "12"),
    "ru": ("shift+21", "20", "shift+16", "12"),
    "us": ("86", "82", "shift+61", "Num_Lock 89 Num_Lock"),  # the keypad
}


@needs_xvfb
@pytest.mark.skipif(not shutil.which("setxkbmap"), reason="needs setxkbmap")
def test_signs_and_digits_mean_the_same_on_every_layout(plants):
    def wait_for(zoom, brush):
        def saved():
            work = read_work(Path("results/explore/plants/work.json"))
            return (work.view.zoom, work.brushes.active) == (pytest.approx(zoom), brush)

        wait_until(saved, f"zoom {zoom} with brush {brush} on the {layout} layout", seconds=30)

    with virtual_screen() as screen:
        process = screen.launch(*COMMAND)
        screen.find_window(SIZE)
        screen.key("F2", "a", "Return", "2")  # naming a brush turns text input off
        layout = "first"
        wait_for(1, 2)
        for layout, (plus, minus, question, three) in ZOOM_IN_OUT_HELP_THREE.items():
            subprocess.run(["setxkbmap", layout], env=screen.env, check=True)
            # The key after the question mark only closes the help.
            screen.key(plus, question, plus)
            process.send_signal(signal.SIGSTOP)  # keys queue up, as during a slow frame
            screen.key(plus, plus, minus, minus, *three.split())
            process.send_signal(signal.SIGCONT)
            wait_for(1.5, 3)
            screen.key(minus, "10")
            wait_for(1, 1)
