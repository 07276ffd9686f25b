"""What was read, in plain text."""

from collections import Counter

import numpy as np

from dbstudy.data.dataset import Dataset
from dbstudy.data.matrices import column_ranges
from dbstudy.data.wording import count, listing, quoted
from dbstudy.messages import Spelling, as_keyword, spell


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


def describe(dataset: Dataset, spelling: Spelling = as_keyword) -> str:
    """The summary, then each feature's range and mean over the rows in use, in its own units."""
    values = dataset.values
    statistics = (*column_ranges(values), values.mean(axis=0, dtype=np.float64))
    names = [name if name.isprintable() else quoted(name) for name in dataset.feature_names]
    width = max(len("feature"), *map(len, names))
    lines = [f"{'feature':<{width}}{'min':>16}{'max':>16}{'mean':>16}"]
    for name, *numbers in zip(names, *statistics, strict=True):
        lines.append(f"{name:<{width}}" + "".join(f" {number:>15.8g}" for number in numbers))
    return summary(dataset, spelling) + "\n\n" + "\n".join(lines)
