"""A measure against the time within a trial: the trade between speed and accuracy."""

import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.report.figures import plotting
from dbstudy.analysis.report.figures.plotting import Picture, series_style
from dbstudy.analysis.trials import Trials


def within_a_trial(trials: Trials, courses: pd.DataFrame) -> Picture:
    measure, factor = trials.measures[courses["measure"].iloc[0]], trials.first_factor
    figure, (axes,) = plotting.panels(1, 2.8, extra=0.55, narrow=False)
    keys = {}
    for level, course in courses.groupby("level", sort=False):
        style = series_style(trials.factors[factor].index(level))
        half = (course["share_finished"] >= 0.5).to_numpy().argmax()
        line = axes.plot(
            course["elapsed_s"], course["mean"], **style, markevery=[half], markersize=5
        )
        keys[level] = line[0]
    axes.set(xlabel="Time since the trial began (s)", xlim=(0, courses["elapsed_s"].max() or 1))
    plotting.label_measure(axes, measure)
    plotting.legend(figure, list(keys.values()), list(keys), apa.effect_label(factor))
    caption = (
        f"Mean {measure.title} of the selection as a trial goes on, by {apa.effect_words(factor)}. "
        "A finished trial keeps its last value, and the mark shows when half the trials had "
        "finished. A curve that starts lower and ends higher buys accuracy with time."
    )
    return plotting.finish(figure, "within_a_trial", caption, simulated=trials.simulated)
