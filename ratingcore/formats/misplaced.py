"""Rows and cells that are not where a table's reader looks, and that would change its result."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from ratingcore.formats.grid import Lines, Sheet
from ratingcore.formats.layout import Layout
from ratingcore.formats.ledger import is_note
from ratingcore.formats.row import Heading, Row
from ratingcore.model.errors import InputError
from ratingcore.model.words import header_key, words_of


def refuse_shared_cells(
    path: Path, sheet: Sheet, header_row: int, columns: list[str], layout: Layout
) -> None:
    filled = {number for number, _ in sheet.lines if number > header_row} if sheet.merges else set()
    for merge in sheet.merges:
        column = columns[merge.columns.start] if merge.columns.start < len(columns) else ""
        is_unshared = column in layout.unshared and len(merge.columns) == 1
        if is_unshared and sum(number in merge.rows for number in filled) > 1:
            raise InputError(
                f"{path}, row {merge.rows.start}: one {column} is merged over several rows; "
                "give each row its own"
            )


def refuse_split_decimals(rows: Sequence[Row], columns: list[str]) -> None:
    """In a file of commas, 85,9 without quotes spills into the notes and still fits the header."""
    for before, column in pairwise(columns):
        is_notes = is_note(column) and len(words_of(column)) == 1
        for row in rows if is_notes else ():
            digits = f"{row.peek(before)},{row.peek(column)}"
            if before in row.heading.matters and re.fullmatch(r"\d+,\d{1,3}", digits):
                raise InputError(
                    f"{row.place}: {digits} could be one number; write it with a point, or put "
                    "a word in the note"
                )


def refuse_second_table(path: Path, sheet: Sheet, layout: Layout) -> None:
    """A sheet with other columns may still hold more sails, or the weights of a second weighing."""
    for (number, cells), (_, below) in pairwise(sheet.lines):
        has_size = any(word in layout.sizes for cell in cells for word in words_of(cell))
        is_header = (
            any(header_key(cell) in layout.columns for cell in cells) and sum(map(bool, cells)) > 1
        )
        if has_size and is_header and any(cell[:1].isdecimal() for cell in below):
            raise InputError(
                f'{path}, sheet "{sheet.name}", row {number}: this looks like more of the table; '
                "move its rows under the first header, or hide the sheet"
            )


def refuse_strays(
    where: str, lines: Lines, columns: list[str], heading: Heading, layout: Layout
) -> None:
    """Sorting can put rows above their header, and a long list may go on in another sheet."""
    for number, cells in lines if layout.is_row else ():
        row = Row(f"{where}, row {number}", dict(zip(columns, cells, strict=False)), heading)
        if layout.is_row and layout.is_row(row):
            raise InputError(
                f"{row.place}: this looks like a row of the table, but is not under its header; "
                "move it there, or remove it"
            )
