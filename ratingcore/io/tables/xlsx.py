"""Excel's .xlsx workbooks, as sheets of text."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import openpyxl
from defusedxml import ElementTree
from openpyxl.worksheet.cell_range import CellRange

from ratingcore.io.tables.grid import (
    Merge,
    Sheet,
    cell_text,
    is_percent_format,
    lines_of,
    with_shown_unit,
    without_empty_end,
)
from ratingcore.model.errors import InputError


def read_xlsx(path: Path, data: bytes, archive: ZipFile) -> list[Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
    has_comments = any("comment" in name.casefold() for name in archive.namelist())
    sheets = []
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            struck: list[str] = []
            lines = lines_of(path, _rows(path, sheet, formulas[sheet.title], struck))
            merges = list(_merges(sheet, archive))
            sheets.append(Sheet(sheet.title, lines, ".", merges, bool(struck), has_comments))
    return sheets


def _rows(path: Path, sheet: Any, formulas: Any, struck: list[str]) -> Iterator[list[str]]:
    # Some programs declare a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    for row, written in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
        texts = []
        for cell, source in zip(row, written, strict=True):
            if source.data_type == "f" and cell.value is None and cell.data_type == "n":
                raise InputError(
                    f"{path}, cell {source.coordinate}: a formula with no saved value; "
                    "open the workbook in a spreadsheet and save it"
                )
            shown = cell.number_format or ""
            text = cell_text(cell.value, percent=is_percent_format(shown))
            texts.append(with_shown_unit(text, shown))
            if text and cell.font and cell.font.strike:
                struck.append(cell.coordinate)
        yield without_empty_end(texts)


def _merges(sheet: Any, archive: ZipFile) -> Iterator[Merge]:
    """openpyxl gives merged cells only when it holds a whole workbook, which has no bound."""
    with archive.open(sheet._worksheet_path) as source:
        for _, element in ElementTree.iterparse(source):
            if element.tag.endswith("}mergeCell"):
                area = CellRange(element.get("ref"))
                rows = range(area.min_row, area.max_row + 1)
                yield Merge(rows, range(area.min_col - 1, area.max_col))
            element.clear()
