"""Means with their intervals, beside each participant's own."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from dbstudy.analysis import apa
from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.report.figures import plotting
from dbstudy.analysis.report.figures.plotting import INK, PLAIN, Picture, finish, series_style
from dbstudy.analysis.report.tables import intervals_note
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.descriptives import describe
from dbstudy.analysis.stats.order import has_clock, place_in_block
from dbstudy.analysis.trials import Trials, scores_of

KEY = (
    "Small dots are participants' means, large marks their mean with its 95% confidence interval, "
    "and dark dashes the median trial."
)
_MOST_STEPS = 40
"""Of a clock. More would not be legible."""


def by_grouping(results: Results, factor: str, within: str = "") -> Picture:
    trials, by = results.trials, [factor, within] if within else [factor]
    measures, series = trials.main_measures, trials.factors[factor]
    figure, panels = plotting.panels(len(measures), 2.7, extra=0.55 * bool(within))
    for axes, measure in zip(panels, measures, strict=True):
        rows = select(results.means, measure=measure.name, factor=factor, within=within)
        people = trials.scores(measure.name).means(by).T
        across = trials.factors[by[-1]]
        slot = 0.8 / len(series) if within else 0.5
        for index, (row, own) in enumerate(zip(rows, people, strict=True)):
            i, j = divmod(index, len(across)) if within else (index, index)
            x = j + (i - (len(series) - 1) / 2) * slot if within else j
            style = series_style(i) if within or factor == trials.first_factor else PLAIN
            _draw_condition(axes, x, own, row, style, slot)
        for boundary in np.arange(0.5, len(across) - 1) if within else ():
            axes.axvline(boundary, color="#e6e8ec", linewidth=0.6, zorder=0)
        _finish_axes(axes, measure, apa.effect_label(by[-1]), across)
    if within:
        keys = [axes.plot([], [], linestyle="", **series_style(i))[0] for i in range(len(series))]
        plotting.legend(figure, keys, series, apa.effect_label(factor))
    subject = f"{apa.measure_names(measures)} by {' and '.join(map(apa.effect_words, by))}"
    caption = f"{subject}. {KEY} {intervals_note(results, by)}"
    return finish(figure, f"by_{'_and_'.join(by)}", caption, simulated=trials.simulated)


def over_time(trials: Trials) -> Picture | None:
    """None if the table does not say when its trials were done."""
    frame, measures = trials.frame, trials.main_measures
    clocks = {"Block": frame["block"]} if has_clock(trials, "block") else {}
    if has_clock(trials, "trial"):
        clocks["Trial within its block"] = place_in_block(trials)
    clocks = {name: clock for name, clock in clocks.items() if 1 < clock.nunique() <= _MOST_STEPS}
    if not clocks:
        return None
    figure, panels = plotting.panels(len(clocks) * len(measures), 2.1)
    places = [(name, measure) for name in clocks for measure in measures]
    for axes, (name, measure) in zip(panels, places, strict=True):
        steps = {step: f"{step:g}" for step in sorted(clocks[name].unique())}
        timed = frame.assign(**{name: clocks[name].map(steps)})
        # Only the steps that nearly everybody has, or few would have them all.
        held = timed.groupby(name)["participant"].nunique()
        levels = tuple(step for step in steps.values() if held[step] > 0.75 * held.max())
        scores = scores_of(timed[timed[name].isin(levels)], measure.name, {name: levels})
        if len(levels) > 1:
            for x, row in enumerate(select(describe(scores, measure, name))):
                _draw_condition(axes, x, scores.cells[:, x], row, PLAIN, 0.5)
        _finish_axes(axes, measure, name, levels)
    caption = (
        f"{apa.measure_names(measures)} in the order of the session, over all conditions. {KEY}"
    )
    return finish(figure, "order", caption, simulated=trials.simulated)


def _draw_condition(
    axes: Axes, x: float, people: np.ndarray, row: dict, style: dict[str, Any], width: float
) -> None:
    plotting.draw_dots(axes, x, people, style["color"], width)
    reach = min(0.42 * width, 0.13)
    axes.plot([x - reach, x + reach], [row["median"]] * 2, color=INK, linewidth=0.7, zorder=2)
    # The caps are wider than the mark, which would hide a short interval.
    bar = {"marker": "_", "markersize": 7, "linewidth": 1.2, "color": style["color"]}
    axes.plot([x, x], [row["ci_low"], row["ci_high"]], **bar)
    axes.plot(x, row["mean"], **style, markersize=4.5, zorder=3)


def _finish_axes(axes: Axes, measure: Measure, name: str, levels: Sequence[str]) -> None:
    plotting.label_levels(axes, name, levels)
    plotting.label_measure(axes, measure)
