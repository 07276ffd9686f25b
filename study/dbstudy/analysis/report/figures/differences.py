"""The difference between each pair of levels, with its interval."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from dbstudy.analysis import apa
from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.report.figures import plotting
from dbstudy.analysis.report.figures.plotting import COLOURS, MUTED, Picture
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.estimability import ALPHA

_MOST_PAIRS = 45
"""Of one factor. More would not be legible."""


def differences(results: Results) -> Picture | None:
    trials = results.trials
    shown = [
        n
        for n, levels in trials.factors.items()
        if len(levels) * (len(levels) - 1) <= 2 * _MOST_PAIRS
    ]
    views = [
        (
            measure,
            as_ratio,
            [p for p in select(table, measure=measure.name) if p["factor"] in shown],
        )
        for measure in trials.main_measures
        for as_ratio, table in [(False, results.posthoc), (True, results.ratios)][
            : 1 + measure.duration
        ]
    ]
    pairs = views[0][2]
    if not pairs:
        return None
    # A gap parts the factors.
    heights = np.array([-i - 0.6 * shown.index(pair["factor"]) for i, pair in enumerate(pairs)])
    figure, panels = plotting.panels(len(views), 0.75 + 0.2 * (1 - heights[-1]), columns=3)
    for index, (axes, (measure, as_ratio, own)) in enumerate(zip(panels, views, strict=True)):
        (_draw_ratios if as_ratio else _draw_differences)(results, axes, measure, own, heights)
        names = [
            " against ".join(plotting.shortened(p["factor"], p[k]) for k in "ab") for p in pairs
        ]
        axes.set_yticks(heights, names if index % 3 == 0 else [""] * len(names))
        axes.set_ylim(heights[-1] - 0.7, 0.7)
        axes.grid(axis="y", visible=False)
        axes.grid(axis="x")
    caption = (
        "The first level of each pair minus the second"
        + ", and for durations also the ratio of their geometric means"
        * (len(views) > len(trials.main_measures))
        + ". Bars are Bonferroni-corrected 95% intervals, so a pair is significant, and its mark "
        "filled, exactly when its bar misses the line."
        + " Small dots are participants' own differences."
        * bool(trials.within)
    )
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
