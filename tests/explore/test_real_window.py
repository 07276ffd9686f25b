from contextlib import suppress
from pathlib import Path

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
