"""Whole commands."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.processes import run_python
from benchmarks.rows import row


def run(folder: Path) -> Iterator[str]:
    for command, minutes in (("generate-stimuli", 5), ("simulate", 4)):
        seconds = run_python("-m", "dbstudy", command, folder=folder).seconds
        met = seconds <= 60 * minutes
        yield row(f"{command}, Study 1", f"{seconds:.0f} s", f"<= {minutes} min", met)
    usage, bare = (
        np.median([run_python(*arguments, folder=folder).seconds for _ in range(9)])
        for arguments in (("-m", "dbstudy", "--help"), ("-c", "pass"))
    )
    figure = f"{usage:.2f} s; bare Python {bare:.2f} s"
    yield row("dbstudy --help", figure, "<= 0.3 s", usage <= 0.3)
