"""A workbook: the flat table for sums and sorting, and then the report for reading."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ratingcore.io.xlsx_writer import bold_cells, cell_of, new_workbook, saved, set_widths
from ratingcore.model.reading import as_toml
from ratingcore.reports.document import (
    Answers,
    Block,
    Checklist,
    Document,
    Heading,
    Num,
    Table,
    Text,
)
from ratingcore.reports.folders import without_folders

_FIGURE = re.compile(r"[-+]?\d+(?:\.(\d+))?")
_WIDEST, _ROWS_MEASURED = 60, 200
_REPORTS_WIDTHS = [14, 22, 22, *[14] * 12]


def to_xlsx(document: Document, notices: Sequence[str]) -> bytes:
    book, table = new_workbook(), document.sheet()
    sheet = book.create_sheet("data")
    sample = zip(table.columns, *table.rows[:_ROWS_MEASURED], strict=True)
    set_widths(sheet, [min(max(map(len, column)) + 2, _WIDEST) for column in sample])
    sheet.freeze_panes = "A2"
    for row in _rows(sheet, table):
        sheet.append(row)
    sheet = book.create_sheet("report")
    set_widths(sheet, _REPORTS_WIDTHS)
    blocks = (Heading(document.title), *(document.page or document.blocks)())
    for row in _report(sheet, blocks):
        sheet.append(row)
    if notices:
        sheet = book.create_sheet("notices")
        for notice in notices:
            sheet.append([_cell(sheet, notice)])
    return saved(book)


def _cell(sheet: Any, text: str) -> Any:
    """A figure is a number, shown to the same places."""
    if not isinstance(text, Num):
        return cell_of(sheet, without_folders(text))
    if not (figure := _FIGURE.fullmatch(text)):
        return cell_of(sheet, text)
    if not figure[1]:
        return cell_of(sheet, int(text))
    return cell_of(sheet, float(text), "0." + "0" * len(figure[1]))


def _rows(sheet: Any, table: Table) -> Iterator[list[Any]]:
    yield bold_cells(sheet, table.columns)
    for row in table.rows:
        yield [_cell(sheet, text) for text in row]


def _report(sheet: Any, blocks: Iterable[Block]) -> Iterator[list[Any]]:
    for block in blocks:
        if isinstance(block, Heading):
            yield from ([], bold_cells(sheet, [block.text], shaded=False))
        elif isinstance(block, Text):
            yield [
                _cell(sheet, text)
                for text in (block.status + block.after_status, block.text)
                if text
            ]
        elif isinstance(block, Answers):
            yield from ([None, _cell(sheet, as_toml(offer))] for offer in block.offers)
        elif isinstance(block, Checklist):
            yield from ([_cell(sheet, text) for text in item] for item in block.items)
        elif isinstance(block, Table) and block.rows:
            yield from _rows(sheet, block.without_empty_columns())
