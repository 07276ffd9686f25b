"""How a measure grows while a trial lasts."""

import numpy as np
import pandas as pd

from dbstudy.analysis.intake.from_records import Measured
from dbstudy.analysis.trials import Trials

COLUMNS = ["measure", "factor", "level", "elapsed_s", "mean", "share_finished"]
_STEPS = 200


def mean_courses(trials: Trials, measured: Measured, measure: str, length: str) -> pd.DataFrame:
    """For each level of the first factor, until 95% of the slowest level's trials have ended.

    A trial that has ended keeps its last value: dropping it would leave only the hard ones.
    """
    frame, factor = trials.frame, trials.first_factor
    times = np.linspace(0, frame.groupby(factor)[length].quantile(0.95).max(), _STEPS + 1)
    rows = []
    for level in trials.factors[factor]:
        own = frame[frame[factor] == level]
        keys = zip(own["participant"], own["trial"], strict=True)
        courses = [course for key in keys if key in measured and (course := measured[key].course)]
        values = [
            np.array([0, *getattr(course, f"{measure}_at_times")])[
                np.searchsorted(course.times_s, times, side="right")
            ]
            for course in courses
        ]
        if values:
            finished = np.searchsorted(np.sort(own[length]), times, side="right") / len(own)
            columns = zip(times, np.mean(values, axis=0), finished, strict=True)
            rows += [(measure, factor, level, *each) for each in columns]
    return pd.DataFrame(rows, columns=COLUMNS)
