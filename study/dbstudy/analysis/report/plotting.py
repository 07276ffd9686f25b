"""The look that all figures share, and turning a figure into files."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

from dbstudy.analysis.apa import SIMULATED

PAGE_WIDTH = 7.0
"""Inches: both columns of a journal page."""
INK, MUTED, WARNING = "#1c2330", "#7b8494", "#a3271c"

# Okabe and Ito's colours, safe for colour-blind readers; the markers serve a grey print.
COLOURS = ("#0072b2", "#009e73", "#cc79a7", "#d55e00", "#e69f00", "#56b4e9", "#444444")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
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


def finish(figure: Figure, name: str, caption: str, *, simulated: bool) -> Picture:
    if simulated:
        _mark_simulated(figure)
    png, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(png, format="png")
    figure.set_layout_engine("none")
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    return Picture(name, caption, png.getvalue(), pdf.getvalue())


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
