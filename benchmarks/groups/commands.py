"""Whole commands."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.processes import install_afresh, run_python
from benchmarks.rows import row

_AFTER_INSTALLING = (
    ("One slot's stimuli, nothing compiled", 45, ["generate-stimuli --for P01"]),
    (
        "make demo, nothing compiled",
        90,
        [
            f"{step} --study pilot"
            for step in ("generate-stimuli", "simulate", "analyze --simulated")
        ],
    ),
)
"""The work, the seconds that it may take, and the commands that the Makefile runs for it."""


def run(folder: Path) -> Iterator[str]:
    for number, (work, limit, commands) in enumerate(_AFTER_INSTALLING):
        install_afresh(fresh := folder / str(number))
        steps = [run_python("-m", "dbstudy", *c.split(), folder=fresh).seconds for c in commands]
        figure = " + ".join(f"{seconds:.0f} s" for seconds in steps)
        yield row(work, figure, f"<= {limit} s", sum(steps) <= limit)
    for command, minutes in (("generate-stimuli", 6), ("simulate", 4)):
        seconds = run_python("-m", "dbstudy", command, folder=folder).seconds
        met = seconds <= 60 * minutes
        yield row(f"{command}, Study 1", f"{seconds:.0f} s", f"<= {minutes} min", met)
    usage, bare = (
        np.median([run_python(*arguments, folder=folder).seconds for _ in range(9)])
        for arguments in (("-m", "dbstudy", "--help"), ("-c", "pass"))
    )
    figure = f"{usage:.2f} s; bare Python {bare:.2f} s"
    yield row("dbstudy --help", figure, "<= 0.3 s", usage <= 0.3)
