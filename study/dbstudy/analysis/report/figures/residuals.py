"""Residuals, which show where the tests' assumptions fail."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from dbstudy.analysis import apa
from dbstudy.analysis.report.figures.plotting import (
    COLOURS,
    MUTED,
    PAGE_WIDTH,
    Picture,
    finish,
    wrapped,
)
from dbstudy.analysis.stats.estimability import is_rounding
from dbstudy.analysis.stats.robustness import fitted_and_residuals
from dbstudy.analysis.trials import Trials

_COLUMNS = 4


def residuals(trials: Trials) -> Picture:
    views = [(apa.axis_name(m), trials.scores(m.name)) for m in trials.main_measures]
    views += [
        (f"Log {m.title}", trials.scores(m.name).logged())
        for m in trials.main_measures
        if m.duration
    ]
    columns = min(len(views), _COLUMNS)
    rows = 2 * -(-len(views) // columns)
    shape = (1, 2) if len(views) == 1 else (rows, columns)
    figure = Figure(figsize=(PAGE_WIDTH, 0.3 + 1.95 * shape[0]))
    for index, (title, scores) in enumerate(views):
        place = index + index // columns * columns + 1
        first, second = (
            figure.add_subplot(*shape, place),
            figure.add_subplot(*shape, place + columns),
        )
        first.set(title=wrapped(title, 28), xlabel="Fitted", ylabel="Residual")
        second.set(xlabel="Normal quantile", ylabel="Residual")
        fitted, errors = (
            (np.ones(1), np.zeros(1)) if scores.obstacle else fitted_and_residuals(scores)
        )
        if is_rounding(errors, fitted):
            for axes in (first, second):
                axes.set(xticks=[], yticks=[])
                axes.text(0.5, 0.8, apa.NOT_ESTIMABLE, ha="center", transform=axes.transAxes)
            continue
        dots: dict[str, Any] = {"marker": "o", "linestyle": "", "markersize": 2.2, "alpha": 0.5}
        dots |= {"color": COLOURS[0], "markeredgewidth": 0, "rasterized": len(errors) > 5000}
        first.plot(fitted, errors, **dots)
        first.axhline(0, color=MUTED, linewidth=0.8)
        (quantiles, ordered), (slope, intercept, _) = stats.probplot(errors)
        second.plot(quantiles, ordered, **dots)
        second.plot(quantiles, intercept + slope * quantiles, color=MUTED, linewidth=0.8)
    caption = (
        f"Residuals after {'participant and condition' if trials.within else 'group'}. Against the "
        "fitted values, a fan, or a slanted edge from a ceiling, means unequal spread. Against "
        "the normal quantiles, dots that leave the line mean skew or heavy tails."
    )
    return finish(figure, "residuals", caption, simulated=trials.simulated)
