"""How the time of a whole report grows with the number of participants."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.processes import run_python
from benchmarks.rows import row
from dbstudy.design.loading import parse_study
from dbstudy.design.schedule import build_schedule
from dbstudy.paper.studies import bundled_text

SIZES = (120, 1200)
# CPU time after the imports, which would hide the growth.
_TIMED = """
import sys, time, dbstudy, dbstudy.analysis.report.write, dbstudy.paper.findings.judging
start = time.process_time()
dbstudy.analyze(sys.argv[1], factors=["technique", "distortion", "inspection"], out="report")
print(time.process_time() - start)
"""


def run(folder: Path) -> Iterator[str]:
    for pool in ("new", "shared"):
        seconds = []
        for size in SIZES:
            _trials(size, pool).to_csv(folder / "trials.csv", index=False)
            seconds.append(float(run_python("-c", _TIMED, "trials.csv", folder=folder).output))
        few, many = seconds
        figure = (
            f"{SIZES[0]} people {few:.1f} s, {SIZES[1]:,} people {many:.1f} s: {many / few:.1f}×"
        )
        limit = SIZES[1] / SIZES[0]
        yield row(
            f"analyze, Study 1, {pool} stimuli", figure, f"<= {limit:.0f}×", many / few <= limit
        )


def _trials(size: int, pool: str) -> pd.DataFrame:
    """The schedule of twelve, over and over, with made-up scores that hold an interaction."""
    schedule = build_schedule(parse_study(bundled_text("study1", 1), "study1", Path()))
    frame = pd.DataFrame(
        {"participant": 12 * turn + each.slot, "block": each.block, "trial": each.trial}
        | {"stimulus": each.stimulus, **each.conditions}
        for turn in range(size // 12)
        for each in schedule
    )
    if pool == "new":
        frame["stimulus"] = frame.index
    random = np.random.default_rng(0)
    cell = frame.groupby(["technique", "distortion"]).ngroup()
    units = frame["participant"], pd.factorize(frame["stimulus"])[0], frame.index, cell
    f1, time = (sum(random.normal(size=len(frame))[unit] for unit in units) for _ in range(2))
    return frame.assign(f1=1 / (1 + np.exp(-2 - f1 / 2)), time_s=np.exp(3.5 + time / 4))
