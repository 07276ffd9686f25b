"""The difference between each pair of levels, with its interval."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from dbstudy.analysis import apa
from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.report.figures import plotting
from dbstudy.analysis.report.figures.plotting import COLOURS, MUTED, Picture
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.estimability import ALPHA

_MOST_LEVELS = 10
"""Of one factor. More would not be legible."""


def differences(results: Results) -> Picture | None:
    trials = results.trials
    shown = [name for name, levels in trials.factors.items() if len(levels) <= _MOST_LEVELS]
    views = []
    for measure in trials.main_measures:
        views.append((_draw_differences, measure, results.posthoc))
        if measure.duration:
            views.append((_draw_ratios, measure, results.ratios))

    def pairs_of(measure: Measure, table: pd.DataFrame) -> list[dict]:
        return select(table[table["factor"].isin(shown)], measure=measure.name)

    pairs = pairs_of(*views[0][1:])
    if not pairs:
        return None
    # Each factor's name has a row of its own, above its pairs.
    heights = np.array([-i - 1.2 * shown.index(pair["factor"]) for i, pair in enumerate(pairs)])
    names = [" − ".join(plotting.shortened(pair[key]) for key in "ab") for pair in pairs]
    tops = {pair["factor"]: y + 0.95 for pair, y in zip(pairs[::-1], heights[::-1], strict=True)}
    figure, panels = plotting.panels(len(views), 0.9 + 0.19 * (1 - heights[-1]), columns=3)
    for index, (axes, (draw, measure, table)) in enumerate(zip(panels, views, strict=True)):
        draw(results, axes, measure, pairs_of(measure, table), heights)
        axes.set_yticks(heights, names if index % 3 == 0 else [""] * len(names))
        if index % 3 == 0:
            titles = map(apa.effect_label, tops)
            axes.set_yticks(list(tops.values()), list(titles), minor=True, color=MUTED)
            axes.tick_params(axis="y", which="minor", left=False, pad=5)
        axes.set_ylim(heights[-1] - 0.7, 1.4)
        axes.grid(axis="y", visible=False)
        axes.grid(axis="x")
    caption = "The first level of each pair minus the second"
    if len(results.ratios):
        caption += ", and for durations also the ratio of their geometric means"
    caption += (
        ". Bars are Bonferroni-corrected 95% intervals, so a pair is significant, and its mark "
        "filled, exactly when its bar misses the line."
    )
    if trials.within:
        caption += " Small dots are participants' own differences."
    return plotting.finish(figure, "differences", caption, simulated=trials.simulated)


def _draw_differences(
    results: Results, axes: Axes, measure: Measure, pairs: list[dict], heights: np.ndarray
) -> None:
    scores, span = results.trials.scores(measure.name), measure.high - measure.low
    for pair, y in zip(pairs, heights, strict=True):
        a, b = (scores.levels[pair["factor"]].index(pair[key]) for key in "ab")
        means = scores.means([pair["factor"]])
        plotting.draw_dots(axes, y, means[:, a] - means[:, b], MUTED, 0.8, sideways=True)
        _draw_pair(axes, y, pair, "mean_difference", span)
    axes.axvline(0, color=plotting.INK, linewidth=0.7)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    unit = f" ({measure.unit})" if measure.unit else ""
    axes.set_xlabel(plotting.wrapped(f"Difference in {measure.title}{unit}", 28))


def _draw_ratios(
    results: Results, axes: Axes, measure: Measure, pairs: list[dict], heights: np.ndarray
) -> None:
    for pair, y in zip(pairs, heights, strict=True):
        _draw_pair(axes, y, pair, "ratio", np.inf)
    axes.axvline(1, color=plotting.INK, linewidth=0.7)
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(LogLocator(2, numticks=5) if high > 4 * low else MaxNLocator(4))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.3g}"))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xlabel(plotting.wrapped(apa.sentence_case(f"ratio of {measure.title}"), 28))


def _draw_pair(axes: Axes, y: float, pair: dict, estimate: str, span: float) -> None:
    ends = np.clip([pair["ci_low_bonferroni"], pair["ci_high_bonferroni"]], -span, span)
    axes.plot(ends, [y, y], color=COLOURS[0], linewidth=1.3)
    fill = COLOURS[0] if pair["p_bonferroni"] < ALPHA else "white"
    axes.plot(pair[estimate], y, "o", color=COLOURS[0], markerfacecolor=fill, markersize=4.5)
