"""Excel's .xlsx workbooks, as sheets of text."""

import io
import posixpath
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import openpyxl
from defusedxml import ElementTree
from openpyxl.packaging.relationship import get_dependents
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.constants import COMMENTS_NS

from ratingcore.io.tables.grid import (
    Merge,
    Sheet,
    cell_text,
    hidden_sheet,
    is_percent_format,
    lines_of,
    with_shown_unit,
    without_empty_end,
)
from ratingcore.model.errors import InputError


def read_xlsx(path: Path, data: bytes, archive: ZipFile) -> list[Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
    sheets = []
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            sheets.append(hidden_sheet(sheet.title))
            continue
        struck: set[int] = set()
        lines = lines_of(path, _rows(path, sheet, formulas[sheet.title], struck))
        merges, hidden = _merges_and_hidden_rows(sheet, archive)
        comments = _comments(sheet, archive)
        sheets.append(Sheet(sheet.title, lines, ".", merges, hidden, struck, comments))
    return sheets


def _rows(path: Path, sheet: Any, formulas: Any, struck: set[int]) -> Iterator[list[str]]:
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
                struck.add(cell.row)
        yield without_empty_end(texts)


def _merges_and_hidden_rows(sheet: Any, archive: ZipFile) -> tuple[list[Merge], set[int]]:
    """openpyxl gives these only when it holds a whole workbook, which has no bound."""
    merges, hidden, number = [], set(), 0
    with archive.open(sheet._worksheet_path) as source:
        for _, element in ElementTree.iterparse(source):
            if element.tag.endswith("}mergeCell"):
                area = CellRange(element.get("ref"))
                rows = range(area.min_row, area.max_row + 1)
                merges.append(Merge(rows, range(area.min_col - 1, area.max_col)))
            elif element.tag.endswith("}row"):
                number = int(float(element.get("r", number + 1)))
                if element.get("hidden") in ("1", "true") or element.get("ht") == "0":
                    hidden.add(number)
            element.clear()
    return merges, hidden


def _comments(sheet: Any, archive: ZipFile) -> dict[int, list[str]]:
    comments: dict[int, list[str]] = {}
    links = "{}/_rels/{}.rels".format(*posixpath.split(sheet._worksheet_path))
    if links not in archive.namelist():
        return comments
    for link in get_dependents(archive, links).find(COMMENTS_NS):
        for element in ElementTree.fromstring(archive.read(link.target)).iterfind(".//{*}comment"):
            text = "".join(each.text or "" for each in element.iterfind(".//{*}t"))
            comments.setdefault(CellRange(element.get("ref", "A1")).min_row, []).append(text)
    return comments
