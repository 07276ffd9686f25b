"""From values in their own units to features whose Euclidean distance is the metric."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.matrices import Matrix, column_ranges, dense, is_sparse, stored_values
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.wording import quoted, set_by
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words

SCALE_NOTES = {
    scale: note + set_by("scale") + "."
    for scale, note in {
        "standard": "Each feature is standardised to mean 0 and standard deviation 1",
        "range": "Each feature is scaled to run from 0 to 1",
        "log": "Each row's counts are scaled to the median total, and log(1 + count) is taken",
        "none": "Features are used as they are, without scaling",
    }.items()
}
# Beyond this, a sum of squared differences overflows in single precision.
_LARGEST_UNSCALED = 1e15
_JUDGED_VALUES = 2_000_000


def chosen_scale(raw: RawData, options: ReadOptions) -> str:
    if options.scale != "auto":
        return options.scale
    if raw.is_counts:
        return "log"
    # A table's columns each have their own unit; pixels and embeddings share one.
    return "standard" if raw.is_table and options.metric == "euclidean" else "none"


def scaled(raw: RawData, values: Matrix, options: ReadOptions, notes: list[Words]) -> Matrix:
    """`values` itself, if it needs no change."""
    scale = chosen_scale(raw, options)
    notes.append(SCALE_NOTES[scale])
    is_unchanged = (scale, options.metric) == ("none", "euclidean")
    if values.dtype == np.uint8 and is_unchanged:
        return values
    # Bytes and single-precision numbers fit single precision, which halves the memory.
    features = values.astype(np.result_type(values.dtype, np.float32), copy=not is_unchanged)
    if scale == "log":
        _log_normalise(raw.name, features)
    elif scale != "none":
        (_scale_sparse_columns if is_sparse(features) else _scale_columns)(features, scale)
        if raw.indicators:
            features[:, raw.indicators] = values[:, raw.indicators]
    elif raw.images is None:
        notes += _dominance_notes(raw, features)
    if options.metric == "cosine":
        _scale_to_unit_length(features)
        notes.append("Rows are scaled to unit length, so that neighbours are cosine neighbours.")
    _check_magnitude(raw, features)
    return features


def _scale_columns(features: NDArray[np.floating], scale: str) -> None:
    # Going through the range first keeps the squares of huge or tiny values representable.
    features -= features.min(axis=0)
    features /= _nonzero(features.max(axis=0))
    if scale == "standard":
        features -= features.mean(axis=0, dtype=np.float64)
        features /= _nonzero(features.std(axis=0, dtype=np.float64))


def _scale_sparse_columns(features: Matrix, scale: str) -> None:
    """Columns are not shifted, which would fill in the zeros and change no Euclidean distance."""
    low, high = column_ranges(features)
    features.data /= _nonzero(high - low)[features.indices]
    if scale == "standard":
        from sklearn.utils.sparsefuncs import mean_variance_axis

        features.data /= _nonzero(np.sqrt(mean_variance_axis(features, 0)[1]))[features.indices]


def _log_normalise(name: str, features: Matrix) -> None:
    cells = stored_values(features)
    if cells.min() < 0:
        raise UserError(
            f"{name} has negative values, so they are not counts. Choose another "
            + Option("scale")
            + ".",
            option="scale",
        )
    totals = features.sum(axis=1)
    _divide_rows(features, totals / np.median(totals[totals > 0]))
    np.log1p(cells, out=cells)


def _scale_to_unit_length(features: Matrix) -> None:
    _divide_rows(features, dense(abs(features).max(axis=1)).ravel())
    _divide_rows(features, np.sqrt((features * features).sum(axis=1)))


def _divide_rows(features: Matrix, divisors: NDArray[Any]) -> None:
    if is_sparse(features):
        features.data /= np.repeat(_nonzero(divisors), np.diff(features.indptr))
    else:
        features /= _nonzero(divisors)[:, None]


def _nonzero(divisors: NDArray[np.floating]) -> NDArray[np.floating]:
    return np.where(divisors > 0, divisors, 1)


def _dominance_notes(raw: RawData, features: Matrix) -> list[Words]:
    rows, columns = features.shape
    if columns < 2:
        return []
    sample = dense(features[:: 1 + rows * columns // _JUDGED_VALUES])
    with np.errstate(all="ignore"):
        variances = sample.var(axis=0, dtype=np.float64)
        share = variances.max() / variances.sum()
    if not share > (0.6 if columns >= 20 else 0.9):
        return []
    return [
        f"Check {quoted(raw.feature_names[int(variances.argmax())])}: it holds {share:.1%} of the "
        "variance, so it decides who is whose neighbour. If it has a unit of its own, leave it out"
        + Advice(" or use ", Option("scale", "standard"))
        + "."
    ]


def _check_magnitude(raw: RawData, features: Matrix) -> None:
    cells = stored_values(features)
    if max(cells.max(initial=0), -cells.min(initial=0)) <= _LARGEST_UNSCALED:
        return
    low, high = column_ranges(features)
    raise UserError(
        f"{raw.name}: column {quoted(raw.feature_names[int(np.maximum(high, -low).argmax())])} has "
        "values too large to measure distances with. Correct them"
        + Advice(", or use ", Option("scale", "standard"))
        + "."
    )
