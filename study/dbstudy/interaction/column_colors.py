"""The colour of each point: its brush's, or one that stands for its value in a column."""

from contextlib import suppress

import numpy as np
import pandas as pd

from dbstudy.data.dataset import Dataset
from dbstudy.errors import UserError
from dbstudy.explore.attributes import number_text
from dbstudy.interaction.palette import BRUSH_COLORS, PACKED_POINT_COLORS, Color, packed

Legend = list[tuple[str, Color]]

IN_HAND: Color = (0, 0, 0)
"""The brush in hand while a column has the colours."""
_NO_VALUE: Color = (185, 190, 198)
_MOST_WHOLE_NUMBERS = 30
"""A column of up to so many different whole numbers is taken to number classes."""
_SHADES = 64
_STOPS = 5


class ColumnColors:
    """`columns` are those to offer; `use` also takes any other that the data set can find."""

    def __init__(self, dataset: Dataset, hide_labels: bool = False) -> None:
        self._dataset = dataset
        left_out = (dataset.text_name, dataset.label_name if hide_labels else None)
        features = dataset.feature_names if dataset.is_table else ()
        named = (name for name in (*dataset.annotations, *features) if name not in left_out)
        self.columns = list(dict.fromkeys(named))
        self.column: str | None = None
        self.legend: Legend = []
        self._colors = PACKED_POINT_COLORS[:0]

    def use(self, column: str | None) -> None:
        """None gives the colours back to the brushes."""
        if column is None:
            self.column, self.legend = None, []
            return
        annotation = self._dataset.annotation(column, option="color")
        paint = _by_amount if annotation.kind == "number" else _by_class
        self._colors, self.legend = paint(annotation.values)
        self.column = column
        if column not in self.columns:
            self.columns.insert(0, column)

    def restore(self, column: str | None) -> None:
        """The saved choice, unless the column has gone, as with another file of metadata."""
        with suppress(UserError):
            self.use(column)

    def of(self, rows: np.ndarray, numbers: np.ndarray, brush: int | None) -> np.ndarray:
        """The colours, as 0xRRGGBB, of the points `rows`, which are in the brushes `numbers`.

        While a column has the colours, the points of `brush` stand out from them.
        """
        if self.column is None:
            return PACKED_POINT_COLORS.take(numbers)
        return np.where(numbers == brush, packed(IN_HAND), self._colors.take(rows))


def _by_class(values: np.ndarray) -> tuple[np.ndarray, Legend]:
    """The largest classes get the colours that are easiest to tell apart."""
    codes, names = pd.factorize(values, sort=True)
    sizes = np.bincount(codes)
    largest = [code for code in np.argsort(-sizes, kind="stable") if names[code] != ""]
    color_of = dict(zip(largest, BRUSH_COLORS, strict=False))
    table = np.full(len(names), packed(_NO_VALUE), dtype=np.int64)
    table[list(color_of)] = [packed(color) for color in color_of.values()]
    legend = [(f"{names[code]} ({sizes[code]:,})", color) for code, color in color_of.items()]
    if rest := len(values) - sizes[list(color_of)].sum():
        name = "Others" if len(largest) > len(color_of) else "Blank"
        legend.append((f"{name} ({rest:,})", _NO_VALUE))
    return table[codes], legend


def _by_amount(values: np.ndarray) -> tuple[np.ndarray, Legend]:
    """Viridis from the 1st to the 99th percentile, so that a few outliers do not use it up."""
    from matplotlib import colormaps

    known = np.isfinite(values)
    codes, distinct = pd.factorize(np.where(known, values, np.nan))
    if len(distinct) <= _MOST_WHOLE_NUMBERS and (distinct % 1 == 0).all():
        names = np.array([*(f"{number:.0f}" for number in distinct), ""], dtype=object)
        return _by_class(names[codes])
    least, low, high, most = np.percentile(values[known], [0, 1, 99, 100])
    low, high = (low, high) if low < high else (least, most)
    # Viridis's palest tenth would not show on white.
    shades = colormaps["viridis"](np.linspace(0, 0.9, _SHADES + 1), bytes=True).tolist()
    ramp: list[Color] = [(red, green, blue) for red, green, blue, _ in shades]
    places = np.interp(np.where(known, values, low), [low, high], [0, _SHADES]).round().astype(int)
    colors = np.where(known, np.array([packed(color) for color in ramp])[places], packed(_NO_VALUE))
    texts = [number_text(float(f"{stop:.4g}")) for stop in np.linspace(low, high, _STOPS)]
    texts[0] += " or less" * bool(least < low)
    texts[-1] += " or more" * bool(most > high)
    legend = list(zip(texts, ramp[:: _SHADES // (_STOPS - 1)], strict=True))[::-1]
    return colors, legend + [(f"Blank ({(~known).sum():,})", _NO_VALUE)] * bool((~known).any())
