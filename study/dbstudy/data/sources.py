"""Loading a data set from a name, a file, a folder or memory."""

from pathlib import Path
from typing import Any

from dbstudy.data import arrays
from dbstudy.data.coordinates import attach_coordinates
from dbstudy.data.dataset import Dataset
from dbstudy.data.formats import read_path
from dbstudy.data.options import ReadOptions
from dbstudy.data.prepare import prepare
from dbstudy.data.raw import RawData, as_text
from dbstudy.data.readers.named import NAMED_SOURCES
from dbstudy.data.tables.roles import from_table
from dbstudy.data.tables.table import table_from_columns
from dbstudy.data.tables.typed_columns import frame_columns
from dbstudy.errors import UserError
from dbstudy.files import expand_home


def load_dataset(source: str | Path, options: ReadOptions | None = None) -> Dataset:
    """Read a file, a folder, or one of `NAMED_SOURCES`."""
    options = options or ReadOptions()
    return _finish(_read_source(source, options), options)


def _read_source(source: str | Path, options: ReadOptions) -> RawData:
    if isinstance(source, str) and source in NAMED_SOURCES:
        arrays.refuse_named_columns(source, options)
        return NAMED_SOURCES[source]()
    path = expand_home(source)
    if not path.exists():
        raise UserError(
            f"{source} does not exist. Give a file, a folder, or one of {', '.join(NAMED_SOURCES)}."
        )
    return read_path(path, options)


def from_memory(
    data: Any, projection: Any = None, images: Any = None, options: ReadOptions | None = None
) -> Dataset:
    """Take an array or a DataFrame. The projection and the images go with its rows by position."""
    import pandas as pd

    options = options or ReadOptions()
    if isinstance(data, pd.Series):
        data = data.to_frame()
    if isinstance(data, pd.DataFrame):
        raw = _from_frame(data, options)
    else:
        raw = arrays.from_array("The array", data, options)
    if projection is not None:
        raw.projection = arrays.as_projection(raw.name, projection, len(raw.ids))
    if images is not None:
        raw.images = arrays.as_images(raw.name, images, len(raw.ids))
    return _finish(raw, options)


def _finish(raw: RawData, options: ReadOptions) -> Dataset:
    if options.projection_file:
        attach_coordinates(raw, options.projection_file, options.encoding, options.decimal)
    return prepare(raw, options)


def _from_frame(frame: Any, options: ReadOptions) -> RawData:
    table = table_from_columns("The DataFrame", frame_columns(frame))
    if options.id_column:
        return from_table(table, options)
    return from_table(table, options, (str(frame.index.name or "index"), as_text(frame.index)))
