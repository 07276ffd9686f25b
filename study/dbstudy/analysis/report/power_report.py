"""A power analysis as a plot, a table and a summary."""

import textwrap
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from dbstudy.analysis.apa import MEASURE_NAMES, NOT_ESTIMABLE, effect_label
from dbstudy.analysis.report.folder import picture_files, publish
from dbstudy.analysis.report.plotting import (
    COLOURS,
    INK,
    MUTED,
    PAGE_WIDTH,
    Picture,
    finish,
    house_style,
)
from dbstudy.analysis.report.terminal import Terminal
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.source import Source
from dbstudy.analysis.stats.power import ESTIMATES
from dbstudy.analysis.trials import MEASURES

TARGET = 0.8
# Of two sizes, so that both show where they coincide.
LINES: dict[str, dict[str, Any]] = {
    "f1": {"color": COLOURS[0], "marker": "s", "markersize": 3.6, "linewidth": 1.6},
    "time_s": {"color": COLOURS[3], "marker": "o", "markersize": 2, "linewidth": 0.9},
}
ADVICE = (
    "Noise inflates the effects seen in a pilot, the more so the smaller it is. 'As observed' "
    "is at face value, and optimistic. 'Estimate' takes off what noise adds on average, but is "
    "still too high for an effect that you picked because it looked large. 'Cautious' uses the "
    "lower 80% confidence limit of the effect: plan by this one."
)


def write_power(source: Source, table: pd.DataFrame, folder: Path) -> Path:
    with house_style():
        picture = _plot(table, simulated=source.trials.simulated)
    publish({"power.csv": table} | picture_files(picture), folder, source, "power")
    return folder / "power.png"


def print_power(source: Source, table: pd.DataFrame) -> None:
    terminal = Terminal(source)
    terminal.open()
    step = table["participants"].min()
    terminal.say(f"\nParticipants needed for {TARGET:.0%} power, in steps of {step}", "bold")
    rows = [
        [MEASURE_NAMES[measure], effect_label(effect), *(_needed(curve, e) for e in ESTIMATES)]
        for (measure, effect), curve in table.groupby(["measure", "effect"], sort=False)
    ]
    header = ["", "Effect", "Estimate", "Cautious", "As observed"]
    terminal.show(TextTable("power", "", header, rows, 2))
    terminal.say(ADVICE)
    for note, noted in table[table["note"] != ""].groupby("note"):
        places = zip(noted["effect"], noted["measure"], strict=True)
        names = dict.fromkeys(f"{effect_label(e)} on {MEASURE_NAMES[m]}" for e, m in places)
        terminal.say(f"{'; '.join(names)}: {note}.")
    terminal.close()


def _needed(curve: pd.DataFrame, estimate: str) -> str:
    if curve[estimate].isna().all():
        return NOT_ESTIMABLE
    enough = curve.loc[curve[estimate] >= TARGET, "participants"]
    return str(enough.min()) if len(enough) else f"> {curve['participants'].max()}"


def _plot(table: pd.DataFrame, *, simulated: bool) -> Picture:
    effects = table["effect"].unique()
    columns = min(len(effects), 3)
    rows = -(-len(effects) // columns)
    figure = Figure(figsize=(PAGE_WIDTH, 0.9 + 1.9 * rows))
    for index, effect in enumerate(effects):
        axes = figure.add_subplot(rows, columns, index + 1)
        for measure, curve in table[table["effect"] == effect].groupby("measure"):
            sizes, colour = curve["participants"], LINES[measure]["color"]
            bounds = curve["power_cautious"], curve["power_as_observed"]
            axes.fill_between(sizes, *bounds, color=colour, alpha=0.15, linewidth=0)
            axes.plot(sizes, curve["power"], **LINES[measure])
        axes.axhline(TARGET, color=MUTED, linestyle="--", linewidth=0.8)
        axes.set(title=textwrap.fill(effect_label(effect), 28), ylim=(0, 1.04))
        axes.set(xlabel="Participants", ylabel="Power" if index % columns == 0 else "")
        sizes = table["participants"].unique()
        axes.set_xticks(sizes[:: -(-len(sizes) // 6)])
    keys = [
        *(Line2D([], [], label=MEASURE_NAMES[m].capitalize(), **LINES[m]) for m in MEASURES),
        Patch(color=INK, alpha=0.15, linewidth=0, label="From cautious to as observed"),
        Line2D([], [], color=MUTED, linestyle="--", label=f"{TARGET:.0%} power"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    return finish(figure, "power", "Power against participants", simulated=simulated)
