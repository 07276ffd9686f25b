"""Matrix Market files, alone or with the barcodes and genes that 10x Genomics puts beside them."""

import io
import re
from pathlib import Path
from typing import Any

from scipy.io import mminfo, mmread

from dbstudy.data.arrays import from_array
from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.single_cell import from_counts
from dbstudy.data.text import open_bytes, read_text
from dbstudy.data.wording import listing, quoted, set_by
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> RawData:
    if path.is_dir():
        path = _only_matrix(path)
    prefix = path.name.rpartition("matrix")[0]
    cells, genes = (_beside(path, prefix, names) for names in ("barcodes", "features|genes"))
    if not cells and not genes:
        raw = from_array(str(path), _matrix(path, options, options.transpose), options)
        points = "columns" if options.transpose else "rows"
        raw.notes.insert(
            0, f"Read as Matrix Market, with its {points} as the points" + set_by("transpose") + "."
        )
        return raw
    if not cells or not genes:
        missing = "features.tsv or genes.tsv" if cells else "barcodes.tsv"
        raise UserError(f"{path} has no {prefix}{missing} beside it. Put that file there too.")
    barcodes = [row[0] for row in _rows(cells, options)]
    # The gene's symbol follows its accession number, where both are given.
    names = [row[min(1, len(row) - 1)] for row in _rows(genes, options)]
    matrix = _matrix(path, options, is_turned=True)
    if matrix.shape == (len(names), len(barcodes)):
        matrix = matrix.T
    return from_counts(str(path), matrix, barcodes, names, options)


def _only_matrix(folder: Path) -> Path:
    found = {
        path.name.removesuffix(".gz"): path
        for path in sorted(folder.glob("[!.]*.mtx*"), reverse=True)
    }
    if len(found) != 1:
        raise UserError(f"{folder} holds several matrices: {listing(sorted(found))}. Give one.")
    return next(iter(found.values()))


def _beside(matrix: Path, prefix: str, names: str) -> Path | None:
    is_wanted = re.compile(rf"{re.escape(prefix)}({names})\.(tsv|txt)(\.gz)?").fullmatch
    return next((path for path in sorted(matrix.parent.iterdir()) if is_wanted(path.name)), None)


def _rows(path: Path, options: ReadOptions) -> list[list[str]]:
    lines = read_text(path, options.encoding).split("\n")
    return [line.strip().split("\t") for line in lines if line.strip()]


def _matrix(path: Path, options: ReadOptions, is_turned: bool) -> Any:
    with open_bytes(path) as file:
        head = file.read(1 << 16)
        is_plain = head.startswith(b"%%") and b"\0" not in head and b"\r" not in head
        try:
            if is_plain:
                rows, columns, stored, *_ = mminfo(io.BytesIO(head))
                rows, columns = (columns, rows) if is_turned else (rows, columns)
                check_size(str(path), rows, columns, options.sample, stored)
            content = (
                head + file.read()
                if is_plain
                else read_text(path, options.encoding).lstrip().encode()
            )
            _check_entries(path, content)
            return mmread(io.BytesIO(content + b"\n"))
        except (ValueError, OverflowError, RuntimeError, MemoryError) as error:
            raise UserError(
                f"{path} cannot be read as Matrix Market ({error}). Export or copy it again."
            ) from None


def _check_entries(path: Path, content: bytes) -> None:
    """SciPy stops at the first character that it does not expect, and would read 1,5 as 1."""
    start = re.match(rb"(\s*%.*\n)*", content).end()  # type: ignore[union-attr]
    allowed = b"0123456789+- \t\n\r"
    if b"integer" not in content[: content.find(b"\n")].lower():
        allowed += b".eEnNaAiIfF"
    if odd := content[start:].translate(None, allowed):
        line = content.count(b"\n", 0, content.index(odd[:1], start)) + 1
        raise UserError(
            f"{path}, line {line}: {quoted(odd[:4].decode(errors='replace')[0])} cannot be part of "
            "a number of the kind that the first line names. Correct it, or export the file again."
        )
