"""The report's figures."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import stats

from dbstudy.analysis.apa import AXIS_NAMES, NOT_ESTIMABLE, effect_words, label
from dbstudy.analysis.report.plotting import (
    COLOURS,
    INK,
    MUTED,
    PAGE_WIDTH,
    Picture,
    finish,
    series_style,
)
from dbstudy.analysis.stats.descriptives import within_subject_margin
from dbstudy.analysis.stats.estimability import is_rounding
from dbstudy.analysis.stats.order import place_in_block
from dbstudy.analysis.stats.robustness import fitted_and_residuals
from dbstudy.analysis.trials import LOG_TIME, MEASURES, Trials

KEY = (
    "Small dots are participants' means; large marks are their mean, with a within-subject 95% "
    "confidence interval."
)
PLAIN = {"color": INK, "marker": "o"}


def by_grouping(trials: Trials, factor: str, within: str = "") -> Picture:
    return _by_two_factors(trials, factor, within) if within else _by_factor(trials, factor)


def _by_factor(trials: Trials, factor: str) -> Picture:
    figure = Figure(figsize=(PAGE_WIDTH, 2.7))
    for axes, measure in zip(figure.subplots(1, 2), MEASURES, strict=True):
        means = trials.means(measure, [factor])
        for x, margin in enumerate(within_subject_margin(means)):
            style = series_style(x) if factor == trials.first_factor else PLAIN
            _draw_condition(axes, x, means[:, x], margin, style, width=0.5)
        _finish_axes(axes, measure, label(factor), trials.factors[factor])
    caption = f"F1 and time by {effect_words(factor)}. {KEY}"
    return finish(figure, f"by_{factor}", caption, simulated=trials.simulated)


def _by_two_factors(trials: Trials, first: str, second: str) -> Picture:
    figure = Figure(figsize=(PAGE_WIDTH, 3.1))
    series = trials.factors[first]
    slot = 0.8 / len(series)
    for axes, measure in zip(figure.subplots(1, 2), MEASURES, strict=True):
        means = trials.means(measure, [first, second])
        margins = within_subject_margin(means.reshape(len(means), -1)).reshape(means.shape[1:])
        for (i, j), margin in np.ndenumerate(margins):
            x = j + (i - (len(series) - 1) / 2) * slot
            _draw_condition(axes, x, means[:, i, j], margin, series_style(i), width=slot)
        for boundary in np.arange(0.5, means.shape[2] - 1):
            axes.axvline(boundary, color="#e6e8ec", linewidth=0.6, zorder=0)
        _finish_axes(axes, measure, label(second), trials.factors[second])
    keys = [axes.plot([], [], linestyle="", **series_style(i))[0] for i in range(len(series))]
    names = [_wrapped(level, 20) for level in series]
    figure.legend(keys, names, loc="outside lower center", ncols=min(len(series), 5))
    caption = f"F1 and time by {effect_words(first)} and {effect_words(second)}. {KEY}"
    return finish(figure, f"by_{first}_and_{second}", caption, simulated=trials.simulated)


def residuals(trials: Trials) -> Picture:
    figure = Figure(figsize=(PAGE_WIDTH, 4.2))
    dots: dict[str, Any] = {"s": 5, "color": COLOURS[0], "alpha": 0.5, "linewidths": 0}
    for (top, bottom), measure in zip(figure.subplots(2, 3).T, (*MEASURES, LOG_TIME), strict=True):
        fitted, errors = fitted_and_residuals(trials, measure)
        top.set(title=AXIS_NAMES[measure], xlabel="Fitted", ylabel="Residual")
        bottom.set(xlabel="Normal quantile", ylabel="Residual")
        if np.isnan(errors).any() or is_rounding(errors, fitted):
            for axes in (top, bottom):
                axes.set(xticks=[], yticks=[])
                axes.text(0.5, 0.8, NOT_ESTIMABLE, ha="center", transform=axes.transAxes)
            continue
        top.scatter(fitted, errors, **dots)
        top.axhline(0, color=MUTED, linewidth=0.8)
        (quantiles, ordered), (slope, intercept, _) = stats.probplot(errors)
        bottom.scatter(quantiles, ordered, **dots)
        bottom.plot(quantiles, intercept + slope * quantiles, color=MUTED, linewidth=0.8)
    caption = (
        "Residuals after participant and condition. Above: a fan, or a slanted edge from the "
        "ceiling of F1, means unequal spread. Below: dots that leave the line mean skew or heavy "
        "tails."
    )
    return finish(figure, "residuals", caption, simulated=trials.simulated)


def over_time(trials: Trials) -> Picture | None:
    """None if the table does not say when its trials were done."""
    frame = trials.frame
    clocks = {}
    if "block" in frame:
        clocks["Block"] = frame["block"]
    if "trial" in frame:
        clocks["Trial within its block"] = place_in_block(trials)
    clocks = {name: clock for name, clock in clocks.items() if clock.nunique() > 1}
    if not clocks:
        return None
    figure = Figure(figsize=(PAGE_WIDTH, 0.3 + 2.1 * len(clocks)))
    for row, name in zip(figure.subplots(len(clocks), 2, squeeze=False), clocks, strict=True):
        for axes, measure in zip(row, MEASURES, strict=True):
            means = frame[measure].groupby([frame["participant"], clocks[name]]).mean().unstack()
            values = means.to_numpy()
            for x, margin in enumerate(within_subject_margin(values)):
                _draw_condition(axes, x, values[:, x], margin, PLAIN, width=0.5)
            _finish_axes(axes, measure, name, [f"{step:g}" for step in means.columns])
    caption = f"F1 and time in the order of the session, over all conditions. {KEY}"
    return finish(figure, "order", caption, simulated=trials.simulated)


def _draw_condition(
    axes: Axes, x: float, means: np.ndarray, margin: float, style: dict[str, Any], width: float
) -> None:
    # A participant keeps one offset throughout, so that no random numbers are needed.
    offsets = np.linspace(-0.3, 0.3, len(means) + 2)[1:-1] * width
    axes.scatter(x + offsets, means, s=7, color=style["color"], alpha=0.35, linewidths=0)
    if not np.isnan(margin):
        # The caps are wider than the mark, which would hide a short interval.
        axes.errorbar(x, means.mean(), margin, color=style["color"], elinewidth=1.2, capsize=3.5)
    axes.plot(x, means.mean(), **style, markersize=4.5, zorder=3)


def _finish_axes(axes: Axes, measure: str, name: str, levels: Sequence[str]) -> None:
    names = [_wrapped(level, max(48 // len(levels), 11)) for level in levels]
    slant: dict[str, Any] = (
        {"rotation": 35, "ha": "right"} if len(levels) > 4 and len("".join(names)) > 36 else {}
    )
    axes.set_xticks(range(len(levels)), names, **slant)
    axes.set(xlabel=name, ylabel=AXIS_NAMES[measure], xlim=(-0.5, len(levels) - 0.5))
    low, high = axes.get_ylim()
    if measure == "f1":
        low = min(low - 0.03 * (1 - low), 0.9)
        axes.set_ylim(low, max(high, 1.0 + 0.02 * (1 - low)))
        axes.set_yticks([tick for tick in axes.get_yticks() if max(low, 0) <= tick <= 1.0001])
    else:
        axes.set_ylim(0, 1.04 * high)


def _wrapped(level: str, width: int) -> str:
    return textwrap.fill(label(level), width, max_lines=3, placeholder="…")
