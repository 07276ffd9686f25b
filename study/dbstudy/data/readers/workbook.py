"""One sheet of an Excel or OpenDocument workbook."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from dbstudy.data.limits import check_table_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.from_grid import table_from_grid
from dbstudy.data.tables.grid import Grid, NumberedRow, build_grid
from dbstudy.data.tables.numerals import AMBIGUOUS
from dbstudy.data.tables.table import Table
from dbstudy.data.text import open_bytes
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option, Words

_IS_AMBIGUOUS = re.compile(AMBIGUOUS).match


def read(path: Path, options: ReadOptions) -> Table:
    grid, note = _cells(path, options)
    table = table_from_grid(grid, options, [note] if note else [])
    table.sheet_note = note
    return table


def _cells(path: Path, options: ReadOptions) -> tuple[Grid, Words]:
    """With a note on the other sheets, if there are any."""
    sheet_name = options.sheet
    try:
        with open_bytes(path) as file, CalamineWorkbook.from_filelike(file) as book:
            sheet = _named_sheet(path, book, sheet_name) if sheet_name else _main_sheet(path, book)
            others = [quoted(name) for name in book.sheet_names if name != sheet.name]
    except CalamineError as error:
        raise UserError(
            f"{path} cannot be read as a workbook ({error}). "
            "Save it again as .xlsx without a password, or as CSV."
        ) from None
    check_table_size(str(path), sheet.height, sheet.width, options)
    if not others:
        return build_grid(str(path), "row", _rows(sheet)), ""
    note = (
        f"Read sheet {quoted(sheet.name)}"
        + Advice("; ", Option("sheet"), f" chooses {listing(others)}")
        + "."
    )
    return build_grid(f"{path}, sheet {quoted(sheet.name)}", "row", _rows(sheet)), note


def _named_sheet(path: Path, book: CalamineWorkbook, wanted: str) -> CalamineSheet:
    names = book.sheet_names
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return book.get_sheet_by_name(name)
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return book.get_sheet_by_index(int(wanted) - 1)
    raise UserError(
        f"{path} has no sheet {quoted(wanted)}. Its sheets are {listing(map(quoted, names), 20)}.",
        option="sheet",
    )


def _main_sheet(path: Path, book: CalamineWorkbook) -> CalamineSheet:
    """The first visible sheet that looks like data, passing over cover pages and notes."""
    filled = []
    for entry in book.sheets_metadata:
        if entry.visible != SheetVisibleEnum.Visible:
            continue
        sheet = book.get_sheet_by_name(entry.name)
        rows = sheet.to_python(nrows=50)
        with_numbers = sum(any(isinstance(cell, int | float) for cell in row) for row in rows)
        if with_numbers >= 3 and sheet.width >= 2:
            return sheet
        if rows:
            filled.append(sheet)
    if not filled:
        raise UserError(f"{path} has no visible sheet with anything in it. Check the file.")
    return max(filled, key=lambda sheet: sheet.height * sheet.width)


def _rows(sheet: CalamineSheet) -> Iterator[NumberedRow]:
    rows = sheet.to_python(skip_empty_area=False)
    # A cell merged down a column stands for each of its rows, but is stored only in the first.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if left == right and top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    for number, row in enumerate(rows, start=1):
        yield number, [_cell_text(cell) for cell in row]


def _cell_text(cell: object) -> str:
    if not isinstance(cell, float):
        return unicodedata.normalize("NFC", str(cell))
    text = repr(cell).removesuffix(".0")
    # A stored number is never in doubt, so 1.234 must not look like a thousand and more.
    return text + "0" if _IS_AMBIGUOUS(text) else text
