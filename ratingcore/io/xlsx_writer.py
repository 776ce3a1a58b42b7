"""Writing .xlsx workbooks in which text stays text."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from ratingcore.io.text import printable

_BOLD = Font(bold=True)
_HEADER = PatternFill("solid", fgColor="E2EBF5")


def new_workbook() -> Workbook:
    """Its sheets are written row by row, so that a large one is never in memory as cells."""
    return Workbook(write_only=True)


def cell_of(sheet: Any, value: Any, number_format: str | None = None) -> Any:
    """A name that begins with = is no formula."""
    if isinstance(value, str):
        value = printable(value) or None
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type = "s"
    if number_format:
        cell.number_format = number_format
    return cell


def bold_cells(sheet: Any, texts: Iterable[str], *, shaded: bool = True) -> list[Any]:
    cells = [cell_of(sheet, text) for text in texts]
    for cell in cells:
        cell.font = _BOLD
        if shaded:
            cell.fill = _HEADER
    return cells


def set_widths(sheet: Any, widths: Sequence[int]) -> None:
    """In letters. It must come before the first row."""
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width


def saved(book: Workbook) -> bytes:
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
