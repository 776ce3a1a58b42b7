"""OpenDocument's .ods workbooks, as sheets of text.

calamine gives the values. It leaves out which cells are merged, are percentages or hold a
formula's error, so those are taken from the document.
"""

import io
import re
from collections.abc import Iterator
from datetime import timedelta
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element
from zipfile import ZipFile

import attrs
from defusedxml import ElementTree
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ratingcore.io import limits
from ratingcore.io.tables.grid import (
    Merge,
    Sheet,
    cell_text,
    hidden_sheet,
    lines_of,
    too_large,
    with_shown_unit,
    without_empty_end,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_STRIKE = f"{_STYLE}text-line-through-style"
_LONG_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


@attrs.define
class _Markings:
    """What one sheet says of its cells, by row number and position."""

    merges: list[Merge] = attrs.field(factory=list)
    percentages: set[tuple[int, int]] = attrs.field(factory=set)
    errors: dict[tuple[int, int], str] = attrs.field(factory=dict)
    with_units: dict[tuple[int, int], str] = attrs.field(factory=dict)
    hidden: set[int] = attrs.field(factory=set)
    struck: set[int] = attrs.field(factory=set)
    comments: dict[int, list[str]] = attrs.field(factory=dict)
    width: int = 0

    def text(self, place: tuple[int, int], value: object) -> str:
        if isinstance(value, str) and (found := _LONG_DURATION.fullmatch(value)):
            hours, minutes, seconds = map(float, found.groups())
            value = timedelta(hours=hours, minutes=minutes, seconds=seconds)
        text = self.errors.get(place) or cell_text(value, percent=place in self.percentages)
        return with_shown_unit(text, self.with_units.get(place, ""))


def read_ods(path: Path, data: bytes, archive: ZipFile) -> list[Sheet]:
    markings = dict(_markings(path, archive))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            sheets.append(hidden_sheet(about.name))
            continue
        marked = markings[about.name]
        values = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
        rows = (
            without_empty_end([marked.text((number, at), value) for at, value in enumerate(row)])
            for number, row in enumerate(values, 1)
        )
        noticed = marked.hidden, marked.struck, marked.comments
        sheets.append(Sheet(about.name, lines_of(path, rows), ".", marked.merges, *noticed))
    return sheets


def _markings(path: Path, archive: ZipFile) -> Iterator[tuple[str, _Markings]]:
    """Each sheet's markings. This also bounds its size, as a few bytes can repeat a cell."""
    marked, number, cells_before = _Markings(), 1, 0
    last_filled, struck_styles = 0, set[str | None]()
    with archive.open("content.xml") as source:
        for _, element in ElementTree.iterparse(source):
            if element.tag == f"{_TABLE}table-row":
                rows = range(number, number + _count(element, "number-rows-repeated"))
                for columns, cell in _filled_cells(element):
                    marked.width, last_filled = max(marked.width, columns.stop), rows.stop - 1
                    cells = cells_before + marked.width * last_filled
                    if marked.width > limits.COLUMNS or cells > limits.CELLS:
                        raise too_large(path)
                    _mark(marked, cell, rows, columns)
                    if element.get(f"{_TABLE}visibility", "visible") != "visible":
                        marked.hidden.update(rows)
                    styles = {value for each in cell.iter() for value in each.attrib.values()}
                    if not struck_styles.isdisjoint(styles):
                        marked.struck.update(rows)
                number = rows.stop
                element.clear()
            elif element.tag == f"{_STYLE}style":
                if any(each.get(_STRIKE, "none") != "none" for each in element):
                    struck_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table":
                yield element.get(f"{_TABLE}name", ""), marked
                cells_before += marked.width * last_filled
                marked, number, last_filled = _Markings(), 1, 0


def _count(element: Element, attribute: str) -> int:
    return int(element.get(_TABLE + attribute, "1"))


def _filled_cells(row: Element) -> Iterator[tuple[range, Element]]:
    at = 0
    for cell in row:
        columns = range(at, at + _count(cell, "number-columns-repeated"))
        if len(cell) or cell.get(_VALUE_TYPE):
            yield columns, cell
        at = columns.stop


def _mark(marked: _Markings, cell: Element, rows: range, columns: range) -> None:
    down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
    if down > 1 or across > 1:
        spanned = range(columns.start, columns.start + across)
        marked.merges.append(Merge(range(rows.start, rows.start + down), spanned))
    if cell.get(_VALUE_TYPE) == "percentage":
        marked.percentages.update(product(rows, columns))
    if cell.get(_VALUE_TYPE) == "float" and (shown := "".join(cell.itertext()))[-1:].isalpha():
        marked.with_units.update(dict.fromkeys(product(rows, columns), shown))
    for comment in cell.iterfind("{*}annotation"):
        lines = ("".join(line.itertext()) for line in comment.iterfind("{*}p"))
        marked.comments.setdefault(rows.start, []).append(" ".join(lines))
    if cell.get(_CALC_TYPE) == "error":
        marked.errors.update(dict.fromkeys(product(rows, columns), "".join(cell.itertext())))
