"""Excel's older .xls workbooks, as sheets of text.

xlrd reads them, because calamine gives 20% as 0.2 and a formula's error as an empty cell.
"""

import io
from datetime import timedelta
from pathlib import Path
from typing import Any

import xlrd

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

# No date that matters here is this early, so a smaller number is a time or a duration.
_FIRST_DATE_SERIAL = 1500


def read_xls(path: Path, data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheets = []
    for sheet in book.sheets():
        if sheet.visibility:
            sheets.append(hidden_sheet(sheet.name))
            continue
        rows = (without_empty_end([_text(book, cell) for cell in row]) for row in sheet.get_rows())
        merges = [
            Merge(range(top + 1, below + 1), range(left, beyond))
            for top, below, left, beyond in sheet.merged_cells
        ]
        hidden = {at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden}
        struck = {
            number
            for number, row in enumerate(sheet.get_rows(), 1)
            if any(_is_struck(book, cell) for cell in row)
        }
        comments: dict[int, list[str]] = {}
        for (at, _), note in sheet.cell_note_map.items():
            comments.setdefault(at + 1, []).append(note.text)
        lines = lines_of(path, rows)
        sheets.append(Sheet(sheet.name, lines, ".", merges, hidden, struck, comments))
    return sheets


def _is_struck(book: Any, cell: Any) -> bool:
    font = book.font_list[book.xf_list[cell.xf_index or 0].font_index]
    return cell.value != "" and bool(font.struck_out)


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_text(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE and cell.value < _FIRST_DATE_SERIAL:
        return cell_text(timedelta(days=cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE:
        return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        shown = (style and style.format_str) or ""
        return with_shown_unit(cell_text(cell.value, percent=is_percent_format(shown)), shown)
    return cell_text(cell.value)
