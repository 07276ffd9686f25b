"""`dbstudy explore` from the command to its first frame, each time in a process of its own."""

import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks.processes import own_peak_gb, run_python


@dataclass(frozen=True)
class Start:
    seconds: float
    peak_gb: float
    recall: str | None
    """As the command reported it, if its neighbours are approximate."""

    def __str__(self) -> str:
        neighbors = f"recall {self.recall}" if self.recall else "exact neighbours"
        return f"{self.seconds:.1f} s, {self.peak_gb:.2f} GB, {neighbors}"


def measure_start(source: Path, folder: Path) -> Start:
    """Cold in a new `folder`; from the cache if it is called there again."""
    folder.mkdir(exist_ok=True)
    child = run_python("-m", __name__, "explore", str(source), folder=folder)
    recall = re.search(r"(\d+%) of the true neighbours", child.output)
    return Start(child.seconds, float(child.output.split()[-1]), recall and recall[1])


def compile_explorer(folder: Path) -> None:
    """Compiling happens once for an installation, and is in no row."""
    import numpy as np

    from dbstudy.explore.neighbor_search import APPROXIMATE_ABOVE_ROWS

    np.save(folder / "small.npy", np.random.default_rng(0).random((APPROXIMATE_ABOVE_ROWS + 1, 3)))
    measure_start(folder / "small.npy", folder / "compiling")


def _run_until_shown() -> None:
    from dbstudy.cli import main
    from dbstudy.window.display import Display

    show = Display.show

    def show_and_stop(display: Display) -> None:
        show(display)
        print(own_peak_gb(), flush=True)
        os._exit(0)

    Display.show = show_and_stop
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ):
        os.environ["SDL_VIDEODRIVER"] = "dummy"
    main()


if __name__ == "__main__":
    _run_until_shown()
