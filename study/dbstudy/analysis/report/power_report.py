"""A power analysis as a plot, a table and a summary."""

import textwrap
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from dbstudy.analysis.apa import NOT_ESTIMABLE, effect_label, sentence_case
from dbstudy.analysis.report.figures.plotting import (
    INK,
    MUTED,
    PAGE_WIDTH,
    Picture,
    finish,
    house_style,
    series_style,
)
from dbstudy.analysis.report.folder import Files, picture_files, publish
from dbstudy.analysis.report.terminal import Terminal
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.source import Source
from dbstudy.analysis.stats.mixed import shares_stimuli
from dbstudy.analysis.stats.power import ESTIMATES
from dbstudy.analysis.trials import Trials
from dbstudy.messages import Spelling

TARGET = 0.8
ADVICE = (
    "Noise inflates the effects seen in a pilot, the more so the smaller it is. 'As observed' "
    "is at face value, and optimistic. 'Estimate' takes off what noise adds on average, but is "
    "still too high for an effect that you picked because it looked large. 'Cautious' uses the "
    "lower 80% confidence limit of the effect: plan by this one."
)
SHARED = (
    "The pilot's participants shared stimuli. These numbers hold for a study with a new stimulus "
    "for every trial; with a fixed pool, more participants add less power."
)


def write_power(source: Source, table: pd.DataFrame, findings: pd.DataFrame, folder: Path) -> Path:
    with house_style():
        picture = _plot(table, source.trials)
    files: Files = {"power.csv": table} | picture_files(picture)
    if len(findings):
        files["power_findings.csv"] = findings
    publish(files, folder, source, "power")
    return folder / "power.png"


def print_power(
    source: Source, table: pd.DataFrame, findings: pd.DataFrame, spelling: Spelling
) -> None:
    terminal, measures = Terminal(source), source.trials.measures
    terminal.open(spelling)
    step = source.cohort_step
    terminal.say(f"\nParticipants needed for {TARGET:.0%} power, in steps of {step}", "bold")
    rows = [
        [measures[measure].title, effect_label(effect), *(_needed(curve, e) for e in ESTIMATES)]
        for (measure, effect), curve in table.groupby(["measure", "effect"], sort=False)
    ]
    estimates = ["Estimate", "Cautious", "As observed"]
    terminal.show(TextTable("power", "", ["", "Effect", *estimates], rows, 2))
    if len(findings):
        terminal.say(f"Participants needed to support a finding {TARGET:.0%} of the time", "bold")
        rows = [
            [name, *(_needed(curve, estimate) for estimate in ESTIMATES)]
            for name, curve in findings.groupby("finding", sort=False)
        ]
        terminal.show(TextTable("findings", "", ["Finding", *estimates], rows))
    terminal.say(ADVICE)
    if any(shares_stimuli(source.trials.scores(name)) for name in table["measure"].unique()):
        terminal.say(SHARED)
    for note, noted in table[table["note"] != ""].groupby("note"):
        places = zip(noted["effect"], noted["measure"], strict=True)
        names = dict.fromkeys(f"{effect_label(e)} on {measures[m].title}" for e, m in places)
        terminal.say(f"{'; '.join(names)}: {note}.")
    for note, noted in findings[findings["note"] != ""].groupby("note"):
        terminal.say(f"Finding {', '.join(noted['finding'].unique())}: {note}.")
    terminal.close()


def _needed(curve: pd.DataFrame, estimate: str) -> str:
    if curve[estimate].isna().all():
        return NOT_ESTIMABLE
    enough = curve.loc[curve[estimate] >= TARGET, "participants"]
    return str(enough.min()) if len(enough) else f"> {curve['participants'].max()}"


def _plot(table: pd.DataFrame, trials: Trials) -> Picture:
    # Each is thinner than the one before, so that all show where they coincide.
    lines: dict[str, dict[str, Any]] = {
        measure.name: series_style(3 * i) | {"markersize": 3.6 * 0.6**i, "linewidth": 1.6 * 0.6**i}
        for i, measure in enumerate(trials.main_measures)
    }
    effects = table["effect"].unique()
    columns = min(len(effects), 3)
    rows = -(-len(effects) // columns)
    figure = Figure(figsize=(PAGE_WIDTH, 1.1 + 1.9 * rows))
    for index, effect in enumerate(effects):
        axes = figure.add_subplot(rows, columns, index + 1)
        for measure, curve in table[table["effect"] == effect].groupby("measure", sort=False):
            sizes, colour = curve["participants"], lines[measure]["color"]
            bounds = curve["power_cautious"], curve["power_as_observed"]
            axes.fill_between(sizes, *bounds, color=colour, alpha=0.15, linewidth=0)
            axes.plot(sizes, curve["power"], **lines[measure])
        axes.axhline(TARGET, color=MUTED, linestyle="--", linewidth=0.8)
        axes.set(title=textwrap.fill(effect_label(effect), 28), ylim=(0, 1.04))
        axes.set(xlabel="Participants", ylabel="Power" if index % columns == 0 else "")
        sizes = table["participants"].unique()
        axes.set_xticks(sizes[:: -(-len(sizes) // 6)])
    keys = [
        *(
            Line2D([], [], label=sentence_case(m.title), **lines[m.name])
            for m in trials.main_measures
        ),
        Patch(color=INK, alpha=0.15, linewidth=0, label="From cautious to as observed"),
        Line2D([], [], color=MUTED, linestyle="--", label=f"{TARGET:.0%} power"),
    ]
    figure.legend(handles=keys, title="Measure", loc="outside lower center", ncols=4)
    return finish(figure, "power", "Power against participants", simulated=trials.simulated)
