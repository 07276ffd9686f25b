"""From a source as found to a data set: blanks, sampling, scaling and the metric."""

import unicodedata
from collections import Counter, defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.dataset import DROPPED, KEPT, NOT_SAMPLED, Dataset
from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.wording import count, listing, quoted, set_by
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words, joined

# Beyond this, a sum of squared differences overflows in single precision.
_LARGEST_UNSCALED = 1e15
SCALE_NOTES = {
    "standard": "Each feature is standardised to mean 0 and standard deviation 1"
    + set_by("scale")
    + ".",
    "range": "Each feature is scaled to run from 0 to 1" + set_by("scale") + ".",
    "none": "Features are used as they are, without scaling" + set_by("scale") + ".",
}


def prepare(raw: RawData, options: ReadOptions) -> Dataset:
    check_size(raw.name, len(raw.values), len(raw.feature_names), options.sample)
    notes = list(raw.notes)
    row_status = (
        np.full(len(raw.ids), KEPT, dtype=object)
        if raw.row_status is None
        else raw.row_status.copy()
    )
    held = np.flatnonzero(row_status == KEPT)

    usable = np.flatnonzero(_usable_rows(raw, options, notes))
    if len(usable) < 2:
        raise UserError(
            joined(
                " ", [f"{raw.name} has {count(len(usable), 'usable row')}; 2 are needed.", *notes]
            )
        )
    chosen = usable[sample_rows(len(usable), options)]
    row_status[held] = DROPPED
    row_status[held[usable]] = NOT_SAMPLED
    row_status[held[chosen]] = KEPT
    if NOT_SAMPLED in row_status:
        notes.append(f"Took a random sample of {len(chosen):,} rows, with seed {options.seed}.")

    values = _fill_blanks(raw, np.asarray(raw.values[chosen]))
    notes += _repeat_notes(raw, values) + _naming_notes(raw)
    return Dataset(
        name=raw.name,
        features=_features(raw, values, options, notes),
        values=values,
        feature_names=raw.feature_names,
        id_name=raw.id_name,
        source_ids=raw.ids,
        row_status=row_status,
        labels=None if raw.labels is None else raw.labels[chosen],
        images=None if raw.images is None else np.asarray(raw.images[chosen]),
        projection=None if raw.projection is None else raw.projection[chosen],
        extras={name: column[chosen] for name, column in raw.extras.items()},
        is_table=raw.is_table,
        notes=tuple(notes),
    )


def sample_rows(total: int, options: ReadOptions) -> NDArray[np.intp]:
    """The sampled positions, in order."""
    if options.sample is None or options.sample >= total:
        return np.arange(total)
    # RandomState's stream is frozen, so saved work meets the same rows after an upgrade.
    return np.sort(np.random.RandomState(options.seed).permutation(total)[: options.sample])


def _places(raw: RawData, rows: NDArray[np.bool_] | np.bool_) -> str:
    if raw.lines is not None:
        return f"{raw.line_unit} {listing(raw.lines[rows])}"
    ids = raw.ids if raw.row_status is None else raw.ids[raw.row_status == KEPT]
    return f"{raw.id_name} {listing(ids[rows])}"


def _blank_cells(values: NDArray[Any]) -> NDArray[np.bool_]:
    # Whole numbers cannot be blank, and pixels come by the million.
    return ~np.isfinite(values) if values.dtype.kind == "f" else np.zeros(values.shape, dtype=bool)


def _usable_rows(raw: RawData, options: ReadOptions, notes: list[Words]) -> NDArray[np.bool_]:
    usable = np.ones(len(raw.values), dtype=bool)

    def drop(rows: NDArray[np.bool_] | np.bool_, reason: str, remedy: Words = "") -> None:
        dropped = usable & rows
        if dropped.any():
            amount = count(int(dropped.sum()), "row")
            notes.append(f"Dropped {amount} {reason} ({_places(raw, dropped)})." + remedy)
            usable[dropped] = False

    blank = _blank_cells(raw.values)
    if blank.any():
        columns = listing(quoted(raw.feature_names[at]) for at in np.flatnonzero(blank.any(axis=0)))
        what = f"{count(int(blank.sum()), 'blank or infinite cell')} in {columns}"
        if options.blanks == "refuse":
            raise UserError(
                f"{raw.name} has {what} ({_places(raw, blank.any(axis=1))}). "
                "Correct the file"
                + Advice(", or use ", Option("blanks", "drop"), " or ", Option("blanks", "mean"))
                + "."
            )
        if options.blanks == "drop":
            drop(
                blank.any(axis=1),
                f"with {what}",
                Advice(" ", Option("blanks", "mean"), " would keep them."),
            )
        else:
            drop(blank.all(axis=1), "with no numbers at all")
            notes.append(
                f"Filled {what} with the column's mean ({_places(raw, blank.any(axis=1))})."
            )
    if raw.projection is not None:
        drop(~np.isfinite(raw.projection).all(axis=1), "without a position in the projection")
    if options.metric == "cosine" and _scale(raw, options) == "none":
        drop(((raw.values == 0) | blank).all(axis=1), "of zeros, for which cosine is undefined")
    return usable


def _fill_blanks(raw: RawData, values: NDArray[Any]) -> NDArray[Any]:
    blank = _blank_cells(values)
    for column in np.flatnonzero(blank.any(axis=0)):
        known = raw.values[np.isfinite(raw.values[:, column]), column]
        if not len(known):
            raise UserError(
                f"{raw.name}: column {quoted(raw.feature_names[column])} has no numbers. "
                "Leave it out" + Advice(" with ", Option("ignore")) + "."
            )
        values[blank[:, column], column] = known.mean(dtype=np.float64)
    return values


def _repeat_notes(raw: RawData, values: NDArray[Any]) -> list[Words]:
    distinct = len({hash(row.tobytes()) for row in values})
    if distinct == 1:
        raise UserError(
            f"{raw.name}: all {len(values):,} rows have the same features, so there are no "
            "clusters to find. Check the file"
            + Advice(", or choose other columns with ", Option("features"))
            + "."
        )
    notes: list[Words] = []
    if distinct < len(values):
        amount = count(len(values) - distinct, "duplicate row")
        notes.append(f"Kept {amount}, with the same features as an earlier row.")
    constant = np.flatnonzero(values.min(axis=0) == values.max(axis=0))
    if len(constant) and raw.images is None:
        names = listing(quoted(raw.feature_names[at]) for at in constant)
        notes.append(f"The same in every row that is used: {names}.")
    return notes


def _naming_notes(raw: RawData) -> list[Words]:
    notes: list[Words] = []
    if repeated := [quoted(name) for name, times in Counter(raw.ids).items() if times > 1]:
        notes.append(
            f"IDs that occur more than once: {listing(repeated)}. Their rows stay separate points, "
            "and exported rows keep the file's order."
        )
    spellings = defaultdict(list)
    for label in [] if raw.labels is None else np.unique(raw.labels).tolist():
        spellings[unicodedata.normalize("NFKC", label).casefold().rstrip(".")].append(quoted(label))
    if alike := [" and ".join(labels) for labels in spellings.values() if len(labels) > 1]:
        notes.append(f"Labels that are spelt almost alike, and kept apart: {listing(alike)}.")
    return notes


def _scale(raw: RawData, options: ReadOptions) -> str:
    if options.scale != "auto":
        return options.scale
    # A table's columns each have their own unit; pixels and embeddings share one.
    return "standard" if raw.is_table and options.metric == "euclidean" else "none"


def _features(
    raw: RawData, values: NDArray[Any], options: ReadOptions, notes: list[Words]
) -> NDArray[np.number]:
    scale = _scale(raw, options)
    notes.append(SCALE_NOTES[scale])
    if values.dtype == np.uint8 and (scale, options.metric) == ("none", "euclidean"):
        return values
    # Bytes and single-precision numbers fit single precision, which halves the memory.
    features = values.astype(np.result_type(values.dtype, np.float32), order="C")
    if scale != "none":
        _scale_columns(features, scale)
    if options.metric == "cosine":
        _scale_to_unit_length(features)
        notes.append("Rows are scaled to unit length, so that neighbours are cosine neighbours.")
    largest = np.maximum(features.max(axis=0), -features.min(axis=0))
    if not largest.max() <= _LARGEST_UNSCALED:
        raise UserError(
            f"{raw.name}: column {quoted(raw.feature_names[int(largest.argmax())])} has values too "
            "large to measure distances with. Correct them"
            + Advice(", or use ", Option("scale", "standard"))
            + "."
        )
    return features


def _scale_columns(features: NDArray[np.floating], scale: str) -> None:
    # Going through the range first keeps the squares of huge or tiny values representable.
    features -= features.min(axis=0)
    features /= _nonzero(features.max(axis=0))
    if scale == "standard":
        features -= features.mean(axis=0, dtype=np.float64)
        features /= _nonzero(features.std(axis=0, dtype=np.float64))


def _scale_to_unit_length(features: NDArray[np.floating]) -> None:
    features /= _nonzero(np.abs(features).max(axis=1, keepdims=True))
    features /= _nonzero(np.linalg.norm(features, axis=1, keepdims=True))


def _nonzero(divisors: NDArray[np.floating]) -> NDArray[np.floating]:
    return np.where(divisors > 0, divisors, 1)
