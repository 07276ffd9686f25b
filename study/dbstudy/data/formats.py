"""The table of file formats. To add one, write a module in readers/ and give it a line here."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from pathlib import Path

from dbstudy.data import text_signs
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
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
    text: Callable[[str], object] | None = None
    """A test of the first lines, in whatever encoding."""
    holds: str = ""
    """A pattern for the path of a file within a folder of this format."""


_IDX_START = rb"\0\0[\x08\x09\x0b-\x0e][\x01-\x04]...."
_IDX_NAME = r"([^./][^/]*)?images[-.]idx\d-\w+(\.gz)?"
_IMAGE_NAME = rf"(?i).*({'|'.join(map(re.escape, IMAGE_SUFFIXES))})"
# Two sizes and a word, and then bytes that are not a line of numbers.
_WORD2VEC_START = rb"\d+ \d+\n[^ \n]+ (?![ -~\t\r]{4,}\n).{0,64}[\0-\x08\x80-\xff]"
_TABLE_SUFFIXES = ".csv .tsv .tab .psv .xls"
_OFTEN_TABLES = (".txt", ".dat", ".data")

FORMATS = (
    Format("npy", ".npy", start=rb"\x93NUMPY"),
    Format("npz", ".npz", start=rb"PK\x03\x04.{26}[\w .-]+\.npy"),
    Format("workbook", ".xlsx .xlsm .xlsb .ods", start=rb"PK\x03\x04|\xd0\xcf\x11\xe0"),
    Format("idx", start=_IDX_START, holds=_IDX_NAME),
    Format(
        "matrix_market", ".mtx", text=text_signs.is_matrix_market, holds=r"[^./][^/]*\.mtx(\.gz)?"
    ),
    Format("image_folder", holds=_IMAGE_NAME),
    Format("parquet", ".parquet .pq", start=rb"PAR1", holds=r"(.*/)?[^._/][^/]*\.parquet"),
    Format("feather", ".feather .arrow", start=rb"ARROW1|FEA1", holds=r"(.*/)?[^._/][^/]*\.arrow"),
    Format("hdf5", ".h5ad .h5 .hdf5", start=rb"\x89HDF"),
    Format("safetensors_file", ".safetensors"),
    Format("stata", ".dta", start=rb"<stata_dta>"),
    Format("word2vec_binary", start=_WORD2VEC_START),
    Format("json_document", ".json .jsonl .ndjson", text=text_signs.is_json),
    Format("libsvm", ".libsvm .svm .svmlight", text=text_signs.is_libsvm),
    Format("word_vectors", ".vec", text=text_signs.is_word_vectors),
    Format("delimited", _TABLE_SUFFIXES),
)
_START_BYTES = 1 << 17
_JUDGED_FILES = 2000


def read_path(path: Path, options: ReadOptions, is_table: bool = False) -> RawData | Table:
    reader = reader_of(path, options, is_table)
    if options.as_released and not _was_read(path, reader):
        raise UserError(f"{path} is in a format that the first release did not read.")
    if reader != "workbook":
        options.refuse(f"{path} is not a workbook, so it has no sheets", "sheet")
    found: RawData | Table = import_module(f"dbstudy.data.readers.{reader}").read(path, options)
    if isinstance(found, Table):
        found.decimal = options.decimal
    return found


def _was_read(path: Path, reader: str) -> bool:
    if path.is_dir():
        return reader in ("idx", "image_folder")
    return reader in ("npy", "npz", "workbook", "idx", "parquet", "json_document", "delimited")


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
    if text and len(start) < _START_BYTES:
        text += "\n"  # Only whole lines are judged.
    if options.as_released and text and suffix not in (".json", ".npy", ".npz"):
        return "delimited"
    refuse_if_unread(path, suffix, start, text)
    # Word vectors are a table too, and are read as one where the name or an option says so.
    has_columns = options.features or options.ignore or options.label_column or options.id_column
    is_tabular = is_table or ("\t" in text and suffix in _TABLE_SUFFIXES.split())
    skipped = "word_vectors" if is_tabular or has_columns or options.header is not None else ""
    formats = [each for each in FORMATS if each.reader != skipped]
    by_content = (
        each
        for each in formats
        if (each.start and re.match(each.start, start, re.S)) or (each.text and each.text(text))
    )
    by_suffix = (each for each in formats if suffix in each.suffixes.split())
    if known := next(by_content, None):
        is_archive = known.reader == "workbook" and suffix == ".npz"  # Both are ZIP files.
        return "npz" if is_archive else known.reader
    known = next(by_suffix, None)
    # Some programs export CSV under the suffix of a workbook.
    if known and not (known.reader == "workbook" and text) and (start or not known.text):
        return known.reader
    if known or (is_table and text) or not start:
        return "delimited"
    if text and text_signs.is_table(text, suffix in _OFTEN_TABLES):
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
