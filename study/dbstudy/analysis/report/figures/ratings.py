"""Every participant's ratings."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from dbstudy.analysis import apa
from dbstudy.analysis.ratings import Rating
from dbstudy.analysis.report.figures import plotting
from dbstudy.analysis.report.figures.plotting import INK, Picture, series_style
from dbstudy.analysis.trials import Trials


def ratings(trials: Trials, all_ratings: list[Rating]) -> Picture | None:
    numeric = [rating for rating in all_ratings if not rating.question.options]
    if not numeric:
        return None
    figure, panels = plotting.panels(len(numeric), 2.5)
    for axes, rating in zip(panels, numeric, strict=True):
        question = rating.question
        most = max(given.value_counts().max() for given in rating.answers.values())
        for x, given in enumerate(rating.answers.values()):
            alike = given.groupby(given)
            offsets = (alike.cumcount() - (alike.transform("size") - 1) / 2) * min(0.09, 0.7 / most)
            colour = series_style(x)["color"]
            axes.scatter(x + offsets, given, s=13, color=colour, linewidths=0, zorder=3)
            axes.plot([x - 0.4, x + 0.4], [np.median(given)] * 2, color=INK, linewidth=0.7)
        plotting.label_levels(axes, apa.effect_label(rating.factor), list(rating.answers))
        axes.set_ylabel(plotting.wrapped(apa.label(question.key), 35))
        if question.minimum is not None and question.maximum is not None:
            margin = 0.06 * (question.maximum - question.minimum)
            axes.set_ylim(question.minimum - margin, question.maximum + margin)
            axes.yaxis.set_major_locator(MaxNLocator(12, integer=True))
    caption = "Ratings after each block. Each dot is one answer, and the dash is their median."
    return plotting.finish(figure, "ratings", caption, simulated=trials.simulated)
