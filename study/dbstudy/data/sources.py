"""Loading a data set from a name, a file, a folder or memory."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from dbstudy.data.coordinates import attach_coordinates
from dbstudy.data.dataset import Dataset
from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.prepare import prepare
from dbstudy.data.raw import RawData, as_text
from dbstudy.data.readers import arrays
from dbstudy.data.readers.idx import idx_image_files, is_idx, read_idx_files
from dbstudy.data.readers.image_folder import IMAGE_SUFFIXES, read_image_folder
from dbstudy.data.readers.named import NAMED_SOURCES
from dbstudy.data.tables.roles import from_table
from dbstudy.data.tables.table import read_table, table_from_columns
from dbstudy.data.tables.typed_columns import frame_columns
from dbstudy.data.text import open_bytes
from dbstudy.errors import UserError
from dbstudy.files import expand_home

_OTHER_PROGRAMS = {".pkl", ".pickle", ".pt", ".h5", ".hdf5", ".h5ad", ".mat", ".rds", ".sav"}
# Titles, footers and ID columns make a file look larger than its data.
_SIZE_SLACK = 100


def load_dataset(source: str | Path, options: ReadOptions | None = None) -> Dataset:
    """Read a file, a folder, or one of `NAMED_SOURCES`."""
    options = options or ReadOptions()
    return _finish(_read_source(source, options), options)


def _read_source(source: str | Path, options: ReadOptions) -> RawData:
    if isinstance(source, str) and source in NAMED_SOURCES:
        _refuse_columns(source, options)
        return NAMED_SOURCES[source]()
    path = expand_home(source)
    if not path.exists():
        raise UserError(
            f"{source} does not exist. Give a file, a folder, or one of {', '.join(NAMED_SOURCES)}."
        )
    if not path.is_dir():
        return _read_file(path, options)
    _refuse_columns(str(path), options)
    if files := idx_image_files(path):
        return _read_idx(path, files, options)
    return read_image_folder(path, options)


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


def _read_file(path: Path, options: ReadOptions) -> RawData:
    name, suffix = str(path), Path(path.name.lower().removesuffix(".gz")).suffix
    with open_bytes(path) as file:
        start = file.read(8)
    if start.startswith(b"\x93NUMPY") or suffix == ".npy":
        _refuse_columns(name, options)
        return arrays.from_array(name, arrays.read_npy(path), options)
    if suffix == ".npz":
        return arrays.from_parts(name, arrays.read_npz(path, options), options)
    if suffix == ".json":
        parts, notes = arrays.read_json(path, options.encoding)
        raw = arrays.from_parts(name, parts, options)
        return replace(raw, notes=notes + raw.notes)
    if is_idx(start):
        _refuse_columns(name, options)
        return _read_idx(path, [path], options)
    if suffix in IMAGE_SUFFIXES:
        raise UserError(f"{path} is one image. Give the folder that holds all of them.")
    if suffix == ".zip":
        raise UserError(f"{path} is an archive. Unpack it, and give the file or folder inside.")
    if suffix in _OTHER_PROGRAMS:
        raise UserError(f"{path}: {suffix} files are not read. Save it as CSV, Parquet or .npy.")

    table = read_table(
        path,
        sheet=options.sheet,
        encoding=options.encoding,
        decimal=options.decimal,
        header=options.header,
        check_size=partial(_refuse_oversized_table, name, options),
    )
    return from_table(table, options)


def _read_idx(source: Path, files: list[Path], options: ReadOptions) -> RawData:
    array, labels, notes = read_idx_files(files)
    raw = arrays.from_array(str(source), array, options)
    raw.labels = None if labels is None else labels.astype(str)
    return replace(raw, notes=notes + raw.notes)


def _refuse_columns(name: str, options: ReadOptions) -> None:
    if options.id_column or options.label_column:
        raise UserError(f"{name} has no named columns. Leave out --id and --label.")
    arrays.refuse_column_choice(name, options)


def _refuse_oversized_table(name: str, options: ReadOptions, rows: int, columns: int) -> None:
    is_narrowed = options.features or options.ignore
    check_size(
        name, rows - _SIZE_SLACK, 1 if is_narrowed else columns - _SIZE_SLACK, options.sample
    )
