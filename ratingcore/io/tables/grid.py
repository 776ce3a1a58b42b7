"""A sheet as text: its lines and merged cells, and how a spreadsheet's values become text."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import NamedTuple

from ratingcore.io import limits
from ratingcore.io.units import is_unit
from ratingcore.model.errors import InputError
from ratingcore.model.rounding import clock, plain, whole

# Each line that has text, with its row number.
Lines = list[tuple[int, list[str]]]
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SHOWN_UNIT = re.compile(r"(?:[\d#]|General)\s*([^\W\d][\w/]*)$")


class Merge(NamedTuple):
    """Merged cells: row numbers from 1, and positions in a line from 0."""

    rows: range
    columns: range


class Sheet(NamedTuple):
    """`mark` is the decimal mark of its numbers, if that is known.

    `hidden` and `struck` have the numbers of such rows, and `comments` are by row number. A sheet
    that `is_hidden` has no lines, as it is never read. One that `is_text` is a CSV file.
    """

    name: str
    lines: Lines
    mark: str | None
    merges: Sequence[Merge] = ()
    hidden: Collection[int] = ()
    struck: Collection[int] = ()
    comments: Mapping[int, Sequence[str]] = {}
    is_hidden: bool = False
    is_text: bool = False

    def lines_below(self, header_row: int, columns: Collection[int]) -> Lines:
        """The lines under a header, with each merged value in all of these columns that it spans.

        A spreadsheet shows a merged value in every row, and stores it in the first alone.
        """
        lines = {number: cells for number, cells in self.lines if number > header_row}
        last = max(lines, default=0)
        for merge in self.merges:
            first = lines.get(merge.rows.start, [])
            if merge.columns.start >= len(first):
                continue
            value = first[merge.columns.start]
            spanned = [column for column in columns if column in merge.columns]
            for number in range(merge.rows.start, min(merge.rows.stop, last + 1)):
                if number in lines and spanned:
                    cells = lines[number] + [""] * (max(spanned) + 1 - len(lines[number]))
                    for column in spanned:
                        cells[column] = value
                    lines[number] = cells
        return list(lines.items())


def hidden_sheet(name: str) -> Sheet:
    return Sheet(name, [], None, is_hidden=True)


def too_large(path: object) -> InputError:
    return InputError(
        f"{path}: over the limit of {limits.ROWS} rows, {limits.COLUMNS} columns or "
        f"{limits.CELLS} cells; split it"
    )


def lines_of(path: Path, rows: Iterable[Sequence[str]]) -> Lines:
    lines: Lines = []
    cell_count = 0
    for number, row in enumerate(rows, 1):
        cell_count += len(row) + 1
        if len(lines) > limits.ROWS or len(row) > limits.COLUMNS or cell_count > limits.CELLS:
            raise too_large(path)
        cells = list(map(str.strip, row))
        if any(cells):
            lines.append((number, cells))
    return lines


def cell_text(value: object, *, percent: bool = False) -> str:
    """A workbook's value, written as it would be in a CSV file."""
    if value is None:
        return ""
    if isinstance(value, datetime) and value.year < 1905:
        # A duration of a day or more, in a cell formatted as a time of day.
        # A workbook counts its days from 1900 or, as Excel for the Mac did, from 1904.
        value -= datetime(1904, 1, 1) if value.year == 1904 else datetime(1899, 12, 31)
    if isinstance(value, timedelta):
        return clock(whole(value.total_seconds()))
    if isinstance(value, datetime | time):
        return str(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        if percent:
            return f"{plain(value * 100, 10)}%"
        return f"{value:.15g}"
    return str(value)


def is_percent_format(number_format: str) -> bool:
    """A percent sign in quotes, or after a backslash, is only a label and scales nothing."""
    unquoted = "".join(number_format.split('"')[::2])
    return "%" in unquoted.replace("\\%", "")


def without_empty_end(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def with_shown_unit(text: str, shown: str) -> str:
    """A number with the unit that its cell shows. `shown` is the cell's format, or its text."""
    found = _SHOWN_UNIT.search(shown.replace("\\", "").replace('"', " ").strip())
    is_number = text.replace(".", "", 1).isdecimal()
    if found and is_number and is_unit(found[1]):
        return f"{text} {found[1]}"
    return text
