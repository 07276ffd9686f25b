"""The table of file formats. To add one, write a module in readers/ and give it a line here."""

import re
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from pathlib import Path

from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.separators import is_regular
from dbstudy.data.tables.table import Table
from dbstudy.data.text import open_bytes, text_of_start
from dbstudy.data.unread import refuse_if_unread, unknown_format
from dbstudy.errors import UserError

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".gif", ".tif", ".tiff", ".webp", ".pgm", ".ppm")


@dataclass(frozen=True)
class Format:
    """Content decides before the suffix, because exports often have the wrong one."""

    reader: str
    """A module in readers/, which is imported only when a file needs it."""
    suffixes: str = ""
    start: bytes = b""
    """A pattern for the first bytes."""
    text: str = ""
    """A pattern for the first lines, in whatever encoding."""
    holds: str = ""
    """A pattern for the path of a file within a folder of this format."""


_IDX_START = rb"\0\0[\x08\x09\x0b-\x0e][\x01-\x04]...."
_IDX_NAME = r"([^./][^/]*)?images[-.]idx\d-\w+(\.gz)?"
_IMAGE_NAME = rf"(?i).*({'|'.join(map(re.escape, IMAGE_SUFFIXES))})"
_JSON = r'\s*(\{\s*"|\[\s*[\[{])'
_LIBSVM = r"\s*(#.*\n\s*)*([+-]?[\d.]+\s*\n\s*)*[+-]?[\d.,]+([ \t]+(qid|\d+):[+-]?[\d.e+-]+){2}"
# A word, then many fractions. The first lines' words tell it from a table of numbers.
_FRACTIONS = r"( +-?(\d+\.\d+([eE][+-]?\d+)?|\de-\d+|0))"
_WORD_VECTORS = (
    rf"\s*(\d+ +\d+ *\n\s*[^\s]+{_FRACTIONS}{{2}}|[^\s\d+-]\S*(?=.*\.){_FRACTIONS}{{8,}} *\n)"
)

FORMATS = (
    Format("npy", ".npy", start=rb"\x93NUMPY"),
    Format("npz", ".npz", start=rb"PK\x03\x04.{26}[\w .-]+\.npy"),
    Format("workbook", ".xlsx .xlsm .xlsb .ods", start=rb"PK\x03\x04|\xd0\xcf\x11\xe0"),
    Format("idx", start=_IDX_START, holds=_IDX_NAME),
    Format("matrix_market", ".mtx", text=r"(?i)\s*%%MatrixMarket", holds=r"[^./][^/]*\.mtx(\.gz)?"),
    Format("image_folder", holds=_IMAGE_NAME),
    Format("parquet", ".parquet .pq", start=rb"PAR1", holds=r"(.*/)?[^._/][^/]*\.parquet"),
    Format("feather", ".feather .arrow", start=rb"ARROW1|FEA1"),
    Format("hdf5", ".h5ad .h5 .hdf5", start=rb"\x89HDF"),
    Format("safetensors_file", ".safetensors"),
    Format("stata", ".dta", start=rb"<stata_dta>"),
    Format("json_document", ".json .jsonl .ndjson", text=_JSON),
    Format("libsvm", ".libsvm .svm .svmlight", text=_LIBSVM),
    Format("word_vectors", ".vec", text=_WORD_VECTORS),
    Format("delimited", ".csv .tsv .tab .psv .txt .dat .data .xls"),
)
_START_BYTES = 1 << 17
_JUDGED_FILES = 2000


def read_path(path: Path, options: ReadOptions, is_table: bool = False) -> RawData | Table:
    reader = reader_of(path, options, is_table)
    if reader != "workbook":
        options.refuse(f"{path} is not a workbook, so it has no sheets", "sheet")
    found: RawData | Table = import_module(f"dbstudy.data.readers.{reader}").read(path, options)
    if isinstance(found, Table):
        found.decimal = options.decimal
    return found


def read_table(
    path: Path,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
) -> Table:
    """Read a table of any format and size. What is left out is worked out from the file."""
    options = ReadOptions(
        sheet=sheet, encoding=encoding, decimal=decimal, header=header, limited=False
    )
    table = read_path(path, options, is_table=True)
    if not isinstance(table, Table):
        raise UserError(f"{path} holds an array, and not a table of named columns. Save it as CSV.")
    return table


def reader_of(path: Path, options: ReadOptions, is_table: bool = False) -> str:
    """`is_table` says that a table is expected, so that its lines are not taken for vectors."""
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    if path.is_dir():
        refuse_if_unread(path, suffix, b"", "")
        return _folder_reader(path)
    with open_bytes(path) as file:
        start = file.read(_START_BYTES)
    if suffix in IMAGE_SUFFIXES:
        raise UserError(f"{path} is one image. Give the folder that holds all of them.")
    text = text_of_start(start)
    if options.as_released and text and suffix not in (".json", ".npy", ".npz"):
        return "delimited"
    refuse_if_unread(path, suffix, start, text)
    formats = [each for each in FORMATS if not (is_table and each.reader == "word_vectors")]
    by_content = (
        each
        for each in formats
        if (each.start and re.match(each.start, start, re.S))
        or (each.text and re.match(each.text, text))
    )
    by_suffix = (each for each in formats if suffix in each.suffixes.split())
    if known := next(by_content, None):
        is_archive = known.reader == "workbook" and suffix == ".npz"  # Both are ZIP files.
        return "npz" if is_archive else known.reader
    known = next(by_suffix, None)
    # Some programs export CSV under the suffix of a workbook.
    if known and not (known.reader == "workbook" and text):
        return known.reader
    if known or is_regular(text) or (is_table and text) or not start:
        return "delimited"
    raise unknown_format(path, is_text=bool(text))


def _folder_reader(folder: Path) -> str:
    names = [path.name for path in folder.iterdir() if path.name[0] != "."]
    below = (path.relative_to(folder).as_posix() for path in folder.glob("[!.]*/**/[!.]*"))
    names += islice(below, _JUDGED_FILES)
    for known in FORMATS:
        if known.holds and any(map(re.compile(known.holds).fullmatch, names)):
            return known.reader
    return "image_folder"
