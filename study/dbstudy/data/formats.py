"""The table of file formats. To add one, write a module in readers/ and give it a line here."""

import re
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.table import read_table as read_table
from dbstudy.data.text import open_bytes
from dbstudy.errors import UserError

IMAGE_SUFFIXES = [".png", ".jpg", ".jpeg", ".bmp", ".gif", ".tif", ".tiff", ".webp", ".pgm", ".ppm"]


@dataclass(frozen=True)
class Format:
    reader: str
    """A module in readers/, which is imported only when a file needs it."""
    suffixes: str = ""
    start: bytes = b""
    """A pattern for the first bytes."""
    holds: str = ""
    """A pattern for the name of a file, by which a folder of this format is known."""


FORMATS = (
    Format("npy", ".npy", start=rb"\x93NUMPY"),
    Format("npz", ".npz"),
    Format("json_document", ".json"),
    Format(
        "idx",
        start=rb"\0\0[\x08\x09\x0b-\x0e][\1-\4]....",
        holds=r"([^.].*)?images[-.]idx\d-\w+(\.gz)?",
    ),
)
_OTHER_PROGRAMS = {".pkl", ".pickle", ".pt", ".h5", ".hdf5", ".h5ad", ".mat", ".rds", ".sav"}


def read_path(path: Path, options: ReadOptions) -> RawData:
    reader = _folder_reader(path) if path.is_dir() else _file_reader(path)
    raw: RawData = import_module(f"dbstudy.data.readers.{reader}").read(path, options)
    return raw


def _folder_reader(folder: Path) -> str:
    names = [path.name for path in folder.iterdir() if path.is_file()]
    for known in FORMATS:
        if known.holds and any(re.fullmatch(known.holds, name) for name in names):
            return known.reader
    return "image_folder"


def _file_reader(path: Path) -> str:
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    with open_bytes(path) as file:
        start = file.read(8)
    for known in FORMATS:
        if suffix in known.suffixes.split() or (known.start and re.match(known.start, start, re.S)):
            return known.reader
    if suffix in IMAGE_SUFFIXES:
        raise UserError(f"{path} is one image. Give the folder that holds all of them.")
    if suffix == ".zip":
        raise UserError(f"{path} is an archive. Unpack it, and give the file or folder inside.")
    if suffix in _OTHER_PROGRAMS:
        raise UserError(f"{path}: {suffix} files are not read. Save it as CSV, Parquet or .npy.")
    return "tabular"
