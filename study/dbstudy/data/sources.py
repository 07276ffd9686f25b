"""Loading a data set from a name, a file, a folder or memory."""

import os
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from dbstudy.data.arrays import as_projection, numeric_array
from dbstudy.data.coordinates import attach_coordinates
from dbstudy.data.dataset import Dataset
from dbstudy.data.formats import read_path
from dbstudy.data.in_memory import read_object
from dbstudy.data.metadata import attach_metadata, for_the_source
from dbstudy.data.options import COLUMN_OPTIONS, ReadOptions
from dbstudy.data.pictures import as_images
from dbstudy.data.prepare import prepare
from dbstudy.data.raw import RawData
from dbstudy.data.readers.named import NAMED_SOURCES
from dbstudy.data.row_table import read_row_table
from dbstudy.data.tables.from_table import from_table
from dbstudy.data.tables.table import Table
from dbstudy.errors import UserError
from dbstudy.files import expand_home


def load_dataset(
    source: Any, options: ReadOptions | None = None, projection: Any = None, images: Any = None
) -> Dataset:
    """Read a path, one of `NAMED_SOURCES`, an array, a sparse matrix, a DataFrame or AnnData.

    The projection and the images go with the source's rows by position.
    """
    options = options or ReadOptions()
    if options.as_released:
        return _as_released_if_possible(source, options)
    return read_dataset(source, options, projection, images)


def read_dataset(
    source: Any, options: ReadOptions, projection: Any = None, images: Any = None
) -> Dataset:
    """By exactly the rules that `options` ask for."""
    given = options.metadata
    metadata = None if given is None else read_row_table(given, options.encoding)
    own = options if metadata is None else for_the_source(options, metadata)
    is_named = isinstance(source, str | os.PathLike)
    found = _read_named(source, own) if is_named else read_object(source, own)
    if isinstance(found, Table):
        if options.id_column and found.find(options.id_column):
            own = replace(own, id_column=options.id_column)
        raw = from_table(found, own)
    else:
        raw = found
    del found
    pa.default_memory_pool().release_unused()  # Arrow would keep a large table's memory.
    own_ids = None if metadata is None else raw.ids
    if metadata is not None:
        attach_metadata(raw, metadata, options)
    if projection is not None:
        raw.projection = raw.held(as_projection(raw.name, projection, len(raw.ids)))
    if images is not None:
        pixels = numeric_array(raw.name, "the images", images)
        raw.images = raw.held(as_images(raw.name, pixels, len(raw.ids)))
    if options.projection_file:
        attach_coordinates(raw, options.projection_file, options.encoding, options.decimal)
    return replace(prepare(raw, options), own_ids=own_ids)


def _as_released_if_possible(source: Any, options: ReadOptions) -> Dataset:
    """What the first release could not read has no stimuli to keep, so today's rules apply."""
    today = replace(options, as_released=False)
    if options.metadata is not None or options.transpose or source in NAMED_SOURCES:
        return read_dataset(source, today)
    try:
        released = read_dataset(source, options)
    except UserError:
        return read_dataset(source, today)
    try:
        present = read_dataset(source, today)
        if _is_alike(released, present):
            return released
        outcome = f"read {len(present):,} rows and {len(present.feature_names):,} features"
    except UserError:
        outcome = "refuse it"
    note = (
        f"Check how {released.name} is read: format version 1 keeps the first release's rules. "
        f"Version 2 reads it differently, and would {outcome}."
    )
    return replace(released, notes=(*released.notes, note))


def _is_alike(one: Dataset, other: Dataset) -> bool:
    if one.values.shape != other.values.shape or not np.array_equal(one.labels, other.labels):  # type: ignore[arg-type]
        return False
    return not (one.values != other.values).sum()


def _read_named(source: Any, options: ReadOptions) -> RawData | Table:
    if isinstance(source, str) and source in NAMED_SOURCES:
        options.refuse(f"{source} has no named columns", *COLUMN_OPTIONS, "transpose")
        return NAMED_SOURCES[source]()
    path = expand_home(source)
    if not path.exists():
        raise UserError(
            f"{source} does not exist. Give a file, a folder, or one of {', '.join(NAMED_SOURCES)}."
        )
    return read_path(path, options)
