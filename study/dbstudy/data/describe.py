"""What was read, in plain text."""

from collections import Counter

import numpy as np

from dbstudy.data.dataset import Dataset
from dbstudy.data.matrices import column_ranges
from dbstudy.data.wording import count, listing, quoted
from dbstudy.messages import Spelling, as_keyword, spell

_SHOWN_OF_A_VECTOR = 10
"""A line for each pixel or gene would scroll the summary out of sight."""


def summary(dataset: Dataset, spelling: Spelling = as_keyword) -> str:
    """The rows, the features, and every decision taken on the way."""
    rows = count(len(dataset.row_status), "row")
    if len(dataset) < len(dataset.row_status):
        rows = f"{len(dataset):,} of {rows}"
    names = listing(map(quoted, dataset.feature_names), 30 if dataset.is_table else 3)
    lines = [f"Features: {names}.", *(spell(note, spelling) for note in dataset.notes)]
    if dataset.labels is not None:
        sizes = sorted(Counter(dataset.labels.tolist()).items())
        classes = (f"{quoted(label)} ({size:,})" for label, size in sizes)
        lines.append(f"{count(len(sizes), 'label')}: {listing(classes, 12)}.")
    title = f"{dataset.name}: {rows}, {count(len(dataset.feature_names), 'feature')}"
    return "\n  ".join([title, *lines])


def feature_table(dataset: Dataset) -> str:
    """Each feature's range and mean over the rows in use, in its own units."""
    shown = len(dataset.feature_names) if dataset.is_table else _SHOWN_OF_A_VECTOR
    values = dataset.values[:, :shown]
    statistics = (*column_ranges(values), values.mean(axis=0, dtype=np.float64))
    names = [name if name.isprintable() else quoted(name) for name in dataset.feature_names[:shown]]
    width = max(len("feature"), *map(len, names))
    lines = [f"{'feature':<{width}}{'min':>16}{'max':>16}{'mean':>16}"]
    for name, *numbers in zip(names, *statistics, strict=True):
        lines.append(f"{name:<{width}}" + "".join(f" {number:>15.8g}" for number in numbers))
    if rest := len(dataset.feature_names) - len(names):
        lows, highs = column_ranges(dataset.values)
        lines.append(f"and {rest:,} more; all lie from {lows.min():.8g} to {highs.max():.8g}.")
    return "\n".join(lines)
