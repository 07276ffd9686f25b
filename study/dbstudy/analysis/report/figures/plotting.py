"""The look that all figures share, and turning a figure into files."""

import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dbstudy.analysis.apa import SIMULATED, axis_name, label
from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.report.text_table import file_stem

PAGE_WIDTH = 7.0
"""Inches: both columns of a journal page."""
INK, MUTED, WARNING = "#1c2330", "#7b8494", "#a3271c"

# Okabe and Ito's colours, safe for colour-blind readers; the markers serve a grey print.
COLOURS = ("#0072b2", "#009e73", "#cc79a7", "#d55e00", "#e69f00", "#56b4e9", "#444444")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
PLAIN = {"color": INK, "marker": "o"}
WIDER_FONTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS")

# One weight of type: embedding a font takes a third of the time that a figure needs.
STYLE: dict[Any, Any] = {
    "font.size": 8,
    "text.parse_math": False,  # a $ in a user's level name is only a dollar sign
    "text.color": INK,
    "pdf.fonttype": 42,  # publishers refuse the default Type 3 fonts
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e8ec",
    "grid.linewidth": 0.6,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.wspace": 0.05,
    "savefig.dpi": 300,
}


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: bytes
    pdf: bytes
    share: float
    """Of the page's width."""


@contextmanager
def house_style() -> Iterator[None]:
    """Figures are made and finished inside this, which also sets the user's own style aside."""
    installed = font_manager.get_font_names()
    fonts = ["DejaVu Sans", *(name for name in WIDER_FONTS if name in installed)]
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE | {"font.family": fonts})
        warnings.filterwarnings("ignore", message="Glyph .* missing")
        yield


def series_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def panels(
    count: int, height: float, *, columns: int = 2, extra: float = 0, narrow: bool = True
) -> tuple[Figure, list[Axes]]:
    """In rows of this height, with `extra` inches for a legend. A lone one may be `narrow`."""
    columns = min(count, columns)
    rows = -(-count // columns)
    width = PAGE_WIDTH * (0.7 if count == 1 and narrow else 1)
    figure = Figure(figsize=(width, rows * height + extra))
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def draw_dots(
    axes: Axes, place: float, values: np.ndarray, colour: str, width: float, sideways: bool = False
) -> None:
    """One for each participant, who keeps one offset throughout: no random numbers are needed."""
    values = values[~np.isnan(values)]
    places = place + np.linspace(-0.3, 0.3, len(values) + 2)[1:-1] * width
    alpha = np.clip(12 / max(1, len(values)), 0.08, 0.35)
    style = {"color": colour, "alpha": alpha, "markersize": 2.7, "markeredgewidth": 0}
    axes.plot(*((values, places) if sideways else (places, values)), "o", zorder=1, **style)


def label_levels(axes: Axes, name: str, levels: Sequence[str]) -> None:
    names = [wrapped(label(level), max(48 // len(levels), 11)) for level in levels]
    slant: dict[str, Any] = (
        {"rotation": 35, "ha": "right"} if len(levels) > 4 and len("".join(names)) > 36 else {}
    )
    axes.set_xticks(range(len(levels)), names, **slant)
    axes.set(xlabel=name, xlim=(-0.5, len(levels) - 0.5))


def label_measure(axes: Axes, measure: Measure) -> None:
    """Durations start at zero, a ceiling is in view, and no tick lies outside the range."""
    axes.set_ylabel(wrapped(axis_name(measure), 35))
    low, high = axes.get_ylim()
    if measure.duration:
        axes.set_ylim(0, 1.04 * high)
    elif np.isfinite(span := measure.high - measure.low):
        low = max(min(low, measure.high - 0.1 * span), measure.low - 0.03 * span)
        if high > measure.high - 0.2 * span:
            high = measure.high + 0.03 * (measure.high - low)
        axes.set_ylim(low, high)
        inside = max(low, measure.low), min(high, measure.high + 1e-9)
        axes.set_yticks([tick for tick in axes.get_yticks() if inside[0] <= tick <= inside[1]])


def legend(figure: Figure, keys: Sequence[Artist], levels: Sequence[str], title: str) -> None:
    names = [wrapped(label(level), 20) for level in levels]
    columns = min(len(names), int(figure.get_figwidth() / 1.2))
    figure.legend(keys, names, title=title, loc="outside lower center", ncols=columns)


def wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, max_lines=3, placeholder="…")


def shortened(level: str) -> str:
    name = label(level)
    return name if len(name) <= 24 else f"{name[:23]}…"


def finish(figure: Figure, name: str, caption: str, *, simulated: bool) -> Picture:
    if simulated:
        _mark_simulated(figure)
    png, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(png, format="png")
    figure.set_layout_engine("none")
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    return Picture(
        file_stem(name), caption, png.getvalue(), pdf.getvalue(), figure.get_figwidth() / PAGE_WIDTH
    )


def _mark_simulated(figure: Figure) -> None:
    """Above the figure, and behind each panel so that cropping does not lose it."""
    banner = {"facecolor": WARNING, "edgecolor": "none", "pad": 2.5}
    figure.suptitle(f"{SIMULATED}: no evidence about people", color="white", size=8, bbox=banner)
    for axes in figure.axes:
        axes.text(
            *(0.5, 0.5, "SIMULATED"),
            transform=axes.transAxes,
            ha="center",
            va="center",
            rotation=20,
            size=17,
            color=WARNING,
            alpha=0.12,
            zorder=0,
            in_layout=False,
        )
